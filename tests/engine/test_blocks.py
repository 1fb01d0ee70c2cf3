import time

import pytest

from fatigue_cli.engine.blocks import BLOCK_BYTES, Engine


def test_blocks_come_in_order_and_progress_counts_their_points():
    def slow_first(rows):
        time.sleep(0.05 * (rows.start == 0))
        return list(range(10))[rows]

    told = []
    engine = Engine(3, 4, lambda *state: told.append(state))
    found = [points for _, points in engine.map("work", slow_first, 10, 1)]
    assert found == [[0, 1, 2, 3], [4, 5, 6, 7], [8, 9]]
    assert told == [("work", done, 10) for done in (0, 4, 8, 10)]


def test_a_block_keeps_within_its_memory():
    assert Engine().blocks(10**6, 24_000)[0].stop * 24_000 <= BLOCK_BYTES


def test_the_first_failure_is_reported_and_ends_the_work():
    begun = []

    def failing(rows):
        begun.append(rows)
        raise ValueError(f"at {rows.start}")

    with pytest.raises(ValueError, match="at 0"):
        Engine(2, 1).run("work", failing, 1000, 1)
    assert len(begun) <= 4
