"""`--bubbles`: the table of the tests, and the table of the episodes that they date."""

from typing import Any, cast

from mlroot.cli.layout import Layout
from mlroot.report.bubble_result import NO_PROOF, BubbleResult, on_dating
from mlroot.report.tables import Column, Table
from mlroot.sample.series import label_text
from mlroot.unitroot.bubbles import Bubbles

_DATES = ("start", "peak", "end")


class BubbleLayout(Layout):
    """The dates would make a row too long, so they have a table of their own."""

    def columns(self) -> list[Column]:
        return [column for column in super().columns() if column.name not in ("dates", "ongoing")]

    def tally(self) -> str:
        count = sum(map(bool, self.findings_of("episodes")))
        return f"An explosive episode is found in {count} of the {len(self.tested)} series."

    def further_tables(self) -> list[Table]:
        rows = [
            {"series": outcome.label, **episode}
            for outcome in self.tested
            for episode in episode_fields(cast(BubbleResult, outcome.result))
        ]
        if not rows:
            return []

        def column(name: str, is_text: bool = True) -> Column:
            return Column(name, [str(row[name]) for row in rows], is_text=is_text)

        columns = [
            *map(column, ["series", *_DATES]),
            column("duration", is_text=False),
            column("direction"),
            Column("ongoing", ["yes" if row["ongoing"] else "no" for row in rows], is_text=True),
        ]
        test = cast(Bubbles, self.command.procedure)
        title = f"Explosive episodes at the {100 * test.level:g}% level"
        return [Table(title, columns, [on_dating(test), NO_PROOF])]


def episode_fields(result: BubbleResult) -> list[dict[str, Any]]:
    """A mapping for each episode, with its dates as text."""
    return [
        episode | {name: label_text(episode[name]) for name in _DATES}
        for episode in result.episodes.to_dict("records")
    ]
