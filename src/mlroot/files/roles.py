"""The roles that a sheet, a row, a column or a panel member can have. Each has exactly one."""

from dataclasses import dataclass
from enum import IntEnum, auto


class Role(IntEnum):
    SERIES = auto()
    TIME = auto()
    KEY = auto()
    NAMES = auto()
    DETAILS = auto()  # about the series, such as their unit and date of release
    DATA = auto()
    # The rest are the reasons for leaving something out.
    EMPTY = auto()
    CAPTION = auto()
    NO_DATA = auto()
    NOT_ASKED = auto()
    OUTSIDE = auto()
    FAULTY = auto()
    # From here on the user may have expected a series, and so gets a note.
    TEXT = auto()
    OTHER_TIME = auto()
    ROW_NUMBERS = auto()
    IDENTIFIER = auto()
    SUMMARY = auto()
    STRAY = auto()
    REMARK = auto()
    LONGER = auto()
    HIDDEN = auto()
    NOT_A_TABLE = auto()

    @property
    def is_noted(self) -> bool:
        return self >= Role.TEXT

    @property
    def words(self) -> str:
        if self in _REASONS:
            return f"left out, {_REASONS[self]}"
        return self.name.lower()


_REASONS = {
    Role.EMPTY: "being empty",
    Role.CAPTION: "being titles or notes",
    Role.NO_DATA: "having too few numbers",
    Role.NOT_ASKED: "not being asked for",
    Role.OUTSIDE: "lying outside --start and --end",
    Role.FAULTY: "having an error",
    Role.TEXT: "being text",
    Role.OTHER_TIME: "telling the time again",
    Role.ROW_NUMBERS: "being row numbers",
    Role.IDENTIFIER: "being identifiers",
    Role.SUMMARY: "being no month or quarter",
    Role.STRAY: "standing outside the table",
    Role.REMARK: "being flags or remarks",
    Role.LONGER: "being for longer periods",
    Role.HIDDEN: "being hidden (--sheet reads it)",
    Role.NOT_A_TABLE: "being no text table or Stata file",
}


@dataclass(frozen=True)
class Part:
    """A line of the description, in the terms of the file."""

    place: str  # such as "column 3", "rows 2-41", "sheet" or "member"
    content: str  # its name, or how it begins
    role: Role
