"""sysexgen generate."""

from __future__ import annotations

from pathlib import Path

import click

from ...common.base_error import SysexgenError
from ...common.text import counted
from ..console import remark
from ..spec_options import compile_or_default, package_name, package_option, specs_argument


@click.command("generate")
@specs_argument
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="DIR",
    help="Where the package and docs go. The default is generated.",
)
@package_option
@click.option("--check", "only_check", is_flag=True, help="Write nothing, and fail if the output is stale.")
def generate_command(specs: tuple[Path, ...], out: Path | None, package: str | None, only_check: bool) -> None:
    """Write a Python package and Markdown docs from specs.

    Without a SPEC, those in the folder specs are used, or with --out the bundled ones.

    \b
    Example:
      sysexgen generate acme_synth.yaml --out build --package acme_codecs
    """
    from ...emit.docs.reference import doc_files
    from ...pipeline.output_folder import carry_out, plan_output

    if not specs and out is None and not Path("specs").is_dir():
        raise click.UsageError("there is no folder specs here; name a spec, or give --out for the bundled ones")
    out, package, compiled = out or Path("generated"), package_name(package, specs), compile_or_default(specs)
    files = {f"{package}/{path}": text for path, text in compiled.files.items()}
    files |= {f"docs/{path}": text for path, text in doc_files(compiled.devices, package).items()}
    plan = plan_output(out, package, files)
    if only_check:
        if stale := [str(out / name) for name in (*plan.write, *plan.remove)]:
            raise SysexgenError("\n".join([*(f"stale: {name}" for name in stale[:20]), "run sysexgen generate"]))
        remark(f"{out} is up to date")
        return
    carry_out(out, plan)
    changes = f"{counted(len(plan.write), 'file')} written, {len(plan.remove)} removed"
    remark(f"generated {out / package} and {out / 'docs'} for {counted(len(compiled.devices), 'device')} ({changes})")
