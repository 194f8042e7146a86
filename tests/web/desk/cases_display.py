"""The case of the form that makes levels searchable."""

from tests.support import remap
from tests.web.desk.form_cases import Case
from unioncat.source import MappingVersion


def only_browsed(w):
    w.harvested()
    remap(w.catalogue, w.name, MappingVersion("m.yaml", "extends: oai-dc\nsearchable: false"))
    return Case(f"{w.here}/levels", "/levels", {"searchable": "/"}, meanwhile=w.change_mapping)


CASES = {"/sources/{name}/levels": only_browsed}
