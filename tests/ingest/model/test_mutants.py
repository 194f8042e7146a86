"""The list of rules that `make mutants` takes out keeps up with the code."""

from scripts.mutants import MUTANTS, ROOT


def test_each_rule_has_a_mutant_and_each_mutant_changes_one_place():
    assert {name[0] for name in MUTANTS} == set("1234567")
    found = {
        name: (ROOT / "unioncat" / file).read_text("utf-8").count(rule) for name, (file, rule, _) in MUTANTS.items()
    }
    assert found == dict.fromkeys(MUTANTS, 1)
