import pytest
from helpers import SIMPLE, means, warning_codes, write

STREAMS = """streams:
  from: {file: flows.csv, columns: {"Flow x1000 (kg/h)": "%s"}, defaults: {kind: feedstock, price: 1 EUR/t}}
"""


def test_a_multiple_in_the_words_of_a_rates_heading_is_not_dropped_in_silence():
    write("id,Flow x1000 (kg/h)\nwater,2\n", "flows.csv")
    plant = SIMPLE.partition("streams:")[0] + STREAMS
    assert warning_codes(write(plant % "rate")) == ["two-units"]
    mended = write(plant % "rate [1000 kg/h]")
    assert warning_codes(mended) == []
    assert means(mended)["flow.water"] == pytest.approx(2000)  # 2 t/h for 1000 h
