"""new, check, generate and site. They import the generator only when they run."""

from __future__ import annotations

import re
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..common.errors import SysexgenError
from ..common.resources import BUNDLED_PACKAGE, SPECS
from ..common.text import counted
from .console import remark, show

if TYPE_CHECKING:
    from ..pipeline.compiling import Compiled

OWN_PACKAGE = "custom_codecs"
_SCHEMA_FILE = "sysexgen.schema.json"

specs_argument = click.argument("specs", nargs=-1, type=click.Path(path_type=Path), metavar="[SPEC]...")
package_option = click.option(
    "--package",
    metavar="NAME",
    help=f"The name of the package: {OWN_PACKAGE} for your specs, {BUNDLED_PACKAGE} for the bundled ones.",
)


def _default_specs() -> Path:
    return Path("specs") if Path("specs").is_dir() else SPECS


def _compile(specs: tuple[Path, ...]) -> Compiled:
    from ..pipeline.compiling import compile_specs

    compiled = compile_specs(specs or [_default_specs()])
    for text in compiled.remarks:
        remark(text)
    return compiled


def _package_name(package: str | None, specs: tuple[Path, ...]) -> str:
    from ..model.names import module_name_fault

    if package is not None and (fault := module_name_fault(package, top_level=True)):
        raise click.UsageError(fault)
    bundled = not specs and (_default_specs() / "schema.json").is_file()
    return package or (BUNDLED_PACKAGE if bundled else OWN_PACKAGE)


@click.command("new")
@click.argument("name")
def new_command(name: str) -> None:
    """Write NAME.yaml, a small working spec to start from.

    The schema goes beside it, for completion and help in editors.

    \b
    Example:
      sysexgen new acme_synth
    """
    from ..emit.templates import render
    from ..model.names import module_name_fault
    from ..model.reading import MAX_NAME

    folder, device = (
        Path(name).parent,
        "_".join(re.findall("[a-z0-9]+", re.sub(r"\.ya?ml$", "", Path(name).name.lower()))),
    )
    if fault := module_name_fault(device) or (
        f"a name has at most {MAX_NAME} characters" if len(device) > MAX_NAME else ""
    ):
        raise click.UsageError(f"{fault}; start with a letter, as in acme_synth")
    path = folder / f"{device}.yaml"
    if path.exists():
        raise SysexgenError(f"{path} exists already")
    folder.mkdir(parents=True, exist_ok=True)
    if not (folder / _SCHEMA_FILE).exists():
        (folder / _SCHEMA_FILE).write_bytes((SPECS / "schema.json").read_bytes())
    path.write_text(render("new_spec.yaml.j2", device=device, schema=_SCHEMA_FILE), encoding="utf-8")
    remark(f"wrote {path}; try: sysexgen check {path}")


@click.command("check")
@specs_argument
def check_command(specs: tuple[Path, ...]) -> None:
    """Report every mistake in specs, and run their examples.

    A SPEC is a file or a folder. The default is the folder specs if there is one, and else the bundled specs.

    \b
    Example:
      sysexgen check acme_synth.yaml
    """
    for device in _compile(specs).devices:
        examples = sum(map(len, device.examples.values()))
        show(f"{device.name}: ok, {counted(len(device.layout.messages), 'message')}, {counted(examples, 'example')}")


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
    from ..emit.docs.pages import doc_files
    from ..pipeline.output import carry_out, plan_output

    if not specs and out is None and not Path("specs").is_dir():
        raise click.UsageError("there is no folder specs here; name a spec, or give --out for the bundled ones")
    out, package, compiled = out or Path("generated"), _package_name(package, specs), _compile(specs)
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


@click.command("site")
@specs_argument
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    default="site",
    show_default=True,
    metavar="DIR",
    help="Where the site goes.",
)
@package_option
@click.option(
    "--guides", type=click.Path(path_type=Path), metavar="DIR", help="Markdown pages to add, with an index.md."
)
def site_command(specs: tuple[Path, ...], out: Path, package: str | None, guides: Path | None) -> None:
    """Build a static reference site, with search and a message builder.

    \b
    Example:
      sysexgen site acme_synth.yaml --out site
    """
    from ..pipeline.site import build_site

    package = _package_name(package, specs)
    build_site(_compile(specs).devices, package, out, guides)
    remark(f"built {out}; open {out / 'index.html'}")
