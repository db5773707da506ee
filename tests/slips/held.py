"""The slips that the product catches, by format and kind. `python -m tests.slips --sample 0` shows where each belongs.

When a gap is closed, move its kind up: into `PARTLY_CAUGHT`, from there to `NEVER_SILENT`, and then to `ALWAYS_CAUGHT`.
"""

# Each of these slips is refused, fails or is flagged.
ALWAYS_CAUGHT = {
    "lean": "name-misspelt name-case quotes-dropped quotes-curled type-swapped truth-respelt sign-flipped "
    "decimal-comma as-percent letter-for-digit separator-lost bracket-lost line-lost",
    "extended": "quotes-dropped quotes-curled type-swapped truth-respelt decimal-comma as-percent "
    "letter-for-digit separator-lost bracket-lost",
    "world": "name-misspelt name-case quotes-dropped quotes-curled sign-flipped letter-for-digit bracket-lost "
    "line-doubled",
    "argon": "quotes-curled decimal-comma separator-lost bracket-lost",
    "argon-csv": "decimal-comma separator-lost line-doubled",
    "plain": "name-misspelt name-case quotes-dropped quotes-curled truth-respelt decimal-comma "
    "letter-for-digit bracket-lost",
    "plain-answers": "name-misspelt name-case string-misspelt string-case quotes-dropped quotes-curled decimal-comma "
    "letter-for-digit separator-lost bracket-lost line-doubled line-lost",
    "forthel": "quotes-added sign-flipped comparison-flipped letter-for-digit separator-lost bracket-lost",
    "cpl-formula": "name-case quotes-added sign-flipped decimal-comma as-percent letter-for-digit bracket-lost "
    "line-doubled line-lost",
    "cpl-model": "name-case string-misspelt string-case space-added quotes-curled decimal-comma as-percent "
    "letter-for-digit value-emptied separator-lost bracket-lost line-doubled",
    "document": "quotes-dropped quotes-added decimal-comma as-percent bracket-lost line-doubled",
    "markdown": "quotes-dropped quotes-added sign-flipped decimal-comma as-percent bracket-lost line-doubled",
    "panel": "string-misspelt string-case quotes-curled sign-flipped decimal-comma as-percent letter-for-digit "
    "value-emptied separator-lost bracket-lost line-doubled",
    "panel-document": "quotes-dropped quotes-added decimal-comma as-percent bracket-lost line-doubled",
    "graph": "name-misspelt name-case string-misspelt string-case space-added quotes-dropped quotes-curled "
    "sign-flipped decimal-comma as-percent letter-for-digit value-emptied separator-lost bracket-lost "
    "line-doubled",
    "trace": "quotes-dropped quotes-curled type-swapped letter-for-digit separator-lost bracket-lost "
    "line-doubled line-lost lines-swapped",
    "homework": "string-misspelt string-case space-added quotes-dropped comparison-flipped decimal-comma "
    "as-percent value-emptied",
}

# Each of these is caught, or is harmless.
NEVER_SILENT = {
    "lean": "line-doubled lines-swapped",
    "extended": "name-misspelt name-case quotes-added line-doubled line-lost lines-swapped",
    "world": "quotes-added lines-swapped",
    "argon-csv": "string-misspelt string-case space-added quotes-dropped quotes-added quotes-curled as-percent "
    "lines-swapped",
    "plain": "negation-lost as-percent date-respelt separator-lost lines-swapped",
    "plain-answers": "space-added quotes-added truth-respelt as-percent date-respelt value-emptied lines-swapped",
    "forthel": "name-misspelt name-case negation-lost line-doubled lines-swapped",
    "cpl-model": "quotes-dropped quotes-added type-swapped sign-flipped lines-swapped",
    "document": "name-case string-misspelt string-case space-added quotes-curled type-swapped sign-flipped "
    "letter-for-digit value-emptied separator-lost",
    "markdown": "name-case string-misspelt string-case space-added quotes-curled type-swapped value-emptied "
    "separator-lost lines-swapped fence-lost",
    "panel": "space-added quotes-dropped quotes-added lines-swapped",
    "panel-document": "name-misspelt name-case string-misspelt string-case space-added quotes-curled type-swapped "
    "sign-flipped letter-for-digit value-emptied separator-lost line-lost lines-swapped",
    "graph": "lines-swapped",
    "trace": "name-misspelt name-case string-misspelt string-case space-added quotes-added truth-respelt "
    "sign-flipped value-emptied",
    "homework": "name-misspelt name-case quotes-added quotes-curled type-swapped truth-respelt sign-flipped "
    "letter-for-digit separator-lost bracket-lost line-doubled lines-swapped",
}

# Some of these are silent. Of a seeded few in one file, at least so many are caught, with these findings among them.
# The files are samples or stored ones, so that an edit to an example does not move these numbers.
PARTLY_CAUGHT = [
    ("lean", "string-misspelt", "slips/samples/rain.clair", 2, "evidence-dropped"),
    ("lean", "string-case", "slips/samples/rain.clair", 2, "evidence-dropped"),
    ("lean", "space-added", "slips/samples/rain.clair", 2, "evidence-dropped"),
    ("lean", "quotes-added", "slips/samples/rain.clair", 5, ""),
    ("lean", "value-emptied", "slips/samples/rain.clair", 2, "evidence-dropped"),
    ("extended", "string-misspelt", "slips/samples/rain-extended.clair", 2, ""),
    ("extended", "string-case", "slips/samples/rain-extended.clair", 2, ""),
    ("extended", "space-added", "slips/samples/rain-extended.clair", 2, ""),
    ("extended", "sign-flipped", "slips/samples/lapsed.clair", 4, ""),
    ("extended", "value-emptied", "slips/samples/rain-extended.clair", 2, ""),
    ("world", "type-swapped", "slips/samples/lapsed.world.toml", 5, ""),
    ("argon", "name-misspelt", "slips/samples/loans.ar", 2, "empty-relation"),
    ("argon", "name-case", "slips/samples/loans.ar", 4, "empty-relation"),
    ("argon", "string-misspelt", "slips/samples/loans.ar", 2, ""),
    ("argon", "string-case", "slips/samples/loans.ar", 2, ""),
    ("argon", "space-added", "slips/samples/loans.ar", 1, ""),
    ("argon", "quotes-dropped", "slips/samples/loans.ar", 4, "unquoted-name"),
    ("argon", "quotes-added", "slips/samples/loans.ar", 2, ""),
    ("argon", "type-swapped", "slips/samples/loans.ar", 1, ""),
    ("argon", "as-percent", "slips/samples/loans.ar", 1, ""),
    ("argon", "letter-for-digit", "slips/samples/loans.ar", 2, ""),
    ("argon", "value-emptied", "released/f4aac12/goldens/benefits.ar", 2, ""),
    ("argon", "line-doubled", "released/f4aac12/goldens/benefits.ar", 3, ""),
    ("argon", "line-lost", "slips/samples/loans.ar", 5, "empty-relation"),
    ("argon", "lines-swapped", "released/f4aac12/goldens/benefits.ar", 3, ""),
    ("argon-csv", "name-misspelt", "slips/samples/loans.csv", 2, ""),
    ("argon-csv", "name-case", "slips/samples/loans.csv", 3, "similar-strings"),
    ("argon-csv", "letter-for-digit", "slips/samples/members.csv", 2, ""),
    ("argon-csv", "value-emptied", "released/f4aac12/goldens/benefits-income.csv", 3, "padded-cell"),
    ("argon-csv", "line-lost", "slips/samples/members.csv", 1, ""),
    ("plain", "string-misspelt", "slips/samples/boiler.plain", 2, "untested-answer"),
    ("plain", "string-case", "slips/samples/boiler.plain", 2, "untested-answer"),
    ("plain", "space-added", "slips/samples/boiler.plain", 3, "untested-answer"),
    ("plain", "quotes-added", "slips/samples/boiler.plain", 5, "stray-answer"),
    ("plain", "sign-flipped", "slips/samples/boiler.plain", 1, ""),
    ("plain", "line-doubled", "slips/samples/boiler.plain", 2, ""),
    ("plain", "line-lost", "slips/samples/boiler.plain", 3, "stray-answer"),
    ("forthel", "type-swapped", "released/f4aac12/goldens/barber.ftl", 5, ""),
    ("forthel", "line-lost", "released/f4aac12/goldens/barber.ftl", 4, ""),
    ("cpl-model", "name-misspelt", "slips/samples/forecast.cpl.json", 5, ""),
    ("cpl-model", "line-lost", "slips/samples/forecast.cpl.json", 3, ""),
    ("document", "name-misspelt", "released/f4aac12/outage/analyst.clair", 5, "unknown-source"),
    ("document", "line-lost", "released/f4aac12/outage/analyst.clair", 2, ""),
    ("markdown", "name-misspelt", "slips/samples/notes.md", 4, "unknown-source"),
    ("markdown", "line-lost", "slips/samples/notes.md", 3, ""),
    ("panel", "name-misspelt", "released/f4aac12/release/panel.toml", 4, ""),
    ("panel", "name-case", "released/f4aac12/outage/panel.toml", 4, ""),
    ("panel", "line-lost", "released/f4aac12/release/panel.toml", 5, ""),
    ("graph", "line-lost", "released/f4aac12/witnesses.graph.json", 4, ""),
    ("homework", "line-lost", "slips/samples/sum.txt", 4, ""),
]
