"""`runway-seq separation`."""

from runway_seq.cli.options import AsJson, ScenarioFile, Spacing, TableFile
from runway_seq.cli.outputs import check_output
from runway_seq.cli.terminal import print_json, say, table
from runway_seq.domain.formats import JSON_FORMAT, TABLE_SUFFIXES


def separation(
    *,
    scenario_file: ScenarioFile = None,
    output: TableFile = None,
    as_json: AsJson = False,
    spacing: Spacing,
) -> None:
    """Print the separation matrix, in seconds.

    A row is the leader and a column the follower. A matrix written with -o can be edited and
    given back with --separation.

    \b
    Example:
      runway-seq separation --scheme recat-eu --headwind 20
    """
    from runway_seq.cli.settings import spaced_scenario
    from runway_seq.domain.rules.intervals import separation_of

    check_output(output, TABLE_SUFFIXES, (scenario_file, *spacing.files))
    scenario = spaced_scenario(scenario_file, spacing)
    matrix = separation_of(scenario)
    if output:
        from runway_seq import api
        from runway_seq.files.export import write_table

        write_table(api.separation(scenario).reset_index(), output)
    if as_json:
        scheme = None if scenario.separation else scenario.scheme
        print_json({"format": JSON_FORMAT, "scheme": scheme, "separation": matrix.to_mapping()})
    else:
        rows = [(name, *row) for name, row in zip(matrix.classes, matrix.seconds, strict=True)]
        say(*table([("leader", *matrix.classes), *rows], "<>"))
