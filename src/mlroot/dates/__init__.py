"""The one calendar, and the one finder of time and of members, for files and frames alike.

- `text` reads dates as people and programs write them, and gives `times`.
- `finder` chooses the columns of a table that tell the time, and `members` those that tell the
  members of a panel apart.
- `frequency` and `calendar` say which periods a series lacks. Only they load without pandas.
"""
