"""One module for each kind of subject, found by the subject's class attribute `report`.

A class with `report = "benders"` is reported by builders/benders.py, which offers

    document(subject, options) -> Document    the worked solution, for people
    data(subject) -> dict                     the JSON object; fractions are encoded for you
    table(subject, options) -> Table          optional: the CSV, which otherwise holds every table
    shows_steps(subject) -> bool              optional: the default of `options.steps`
"""
