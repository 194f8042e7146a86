import httpx
from prometheus_client.parser import text_string_to_metric_families

from tests.harvester.partner import Partner, serve
from tests.support import add_and_harvest, harvest, serving
from unioncat.catalogue import sources
from unioncat.source import MappingVersion, Source


def test_health_and_metrics_tell_how_each_source_stands(catalogue, tmp_path):
    with serve(Partner()) as url:
        add_and_harvest(catalogue, "well", url)
    (file := tmp_path / "gone.xml").touch()
    sources.add(catalogue, Source("broken", str(file)), MappingVersion("oai-dc"))
    file.unlink()
    harvest(catalogue, "broken")
    with serving(catalogue) as address:
        assert httpx.get(f"{address}/healthz").json() == {"status": "ok", "index_lag": 0}
        httpx.get(f"{address}/api/v1/records/no-such-record")
        text = httpx.get(f"{address}/metrics").text
    samples = (sample for family in text_string_to_metric_families(text) for sample in family.samples)
    values = {(sample.name, *sample.labels.values()): sample.value for sample in samples}
    assert (values["unioncat_records", "well"], values["unioncat_index_lag",]) == (7, 0)
    assert (values["unioncat_run_ok", "well"], values["unioncat_run_ok", "broken"]) == (1, 0)
    assert values["unioncat_run_finished_seconds", "well"] > 1e9
    assert values["unioncat_request_seconds_count", "/healthz", "200"] == 1
    assert "no-such-record" not in text  # a label for each address would grow without end
