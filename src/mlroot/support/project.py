"""Where the workflow, its default config and its data are."""

from pathlib import Path

_PACKAGE = Path(__file__).parents[1]

# A wheel carries them inside the package. A checkout has them at its top.
ROOT = _PACKAGE / "bundled" if (_PACKAGE / "bundled").is_dir() else _PACKAGE.parents[1]


def snakefile() -> str:
    """The path of mlroot's rules, for the `snakefile` of a Snakemake module.

    `mlroot new DIR` writes a study that uses it.

    Examples
    --------
    >>> import mlroot
    >>> mlroot.snakefile().endswith("study.smk")
    True
    """
    return str(ROOT / "workflow/study.smk")
