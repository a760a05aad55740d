"""Asks before stored data is overwritten."""

import sys
from collections import Counter

import click

from ..common.base_error import SysexgenError
from ..librarian.entries import Entry
from ..librarian.packages.interfaces import overwrites_of
from .console import remark

yes_option = click.option("-y", "--yes", is_flag=True, help="Do not ask before overwriting stored data.")


def data_at_risk(step: Entry) -> str:
    return "data that is unknown without a spec" if step.message is None else overwrites_of(step.message)


def confirm(steps: list[Entry], yes: bool) -> None:
    risks = Counter(filter(None, map(data_at_risk, steps)))
    if yes or not risks:
        return
    remark("This overwrites:")
    for risk, times in risks.items():
        remark(f"  {risk}" + (f" ({times} times)" if times > 1 else ""))
    if not sys.stdin.isatty():
        raise SysexgenError("nothing was sent; give --yes to send without being asked")
    if not click.confirm("Send?", err=True):
        raise SysexgenError("nothing was sent")
