"""Writes the Arrow files beside it. It needs pyarrow and polars, which the tests do not."""

import datetime
import decimal
from pathlib import Path

import polars
import pyarrow as pa

HERE = Path(__file__).parent
SIZES = ["low", "mid", "high"]
TABLE = pa.table(
    {
        "name": ["-O3", None, "007"],
        "n": pa.array([1, 2, None], pa.int16()),
        "size": pa.DictionaryArray.from_arrays(pa.array([2, 0, 2], pa.int8()), SIZES, ordered=True),
        "at": pa.array([0, 3600, None], pa.timestamp("s", "Asia/Tokyo")),
        "took": [datetime.timedelta(minutes=90), None, datetime.timedelta(seconds=30)],
        "cost": pa.array([decimal.Decimal("1.50"), None, decimal.Decimal("-2")], pa.decimal128(5, 2)),
        "tags": [["a", "b"], [], None],
    }
)

for name, open_writer, codec in [
    ("lz4.feather", pa.ipc.new_file, "lz4"),
    ("zstd.arrows", pa.ipc.new_stream, "zstd"),
    ("plain.arrows", pa.ipc.new_stream, None),
]:
    options = pa.ipc.IpcWriteOptions(compression=codec)
    with open_writer(HERE / name, TABLE.schema, options=options) as writer:
        writer.write_table(TABLE, max_chunksize=2)

frame = polars.from_arrow(TABLE).with_columns(polars.col("size").cast(str).cast(polars.Enum(SIZES)))
frame.write_ipc(HERE / "polars.arrow", compression="zstd")

batches = [
    pa.record_batch({"size": pa.DictionaryArray.from_arrays([last], SIZES[: last + 1], ordered=True)})
    for last in range(3)
]
options = pa.ipc.IpcWriteOptions(emit_dictionary_deltas=True)
with pa.ipc.new_stream(HERE / "deltas.arrows", batches[0].schema, options=options) as writer:
    for batch in batches:
        writer.write_batch(batch)

# pandas leaves the key -1 under a missing category.
keys = pa.Array.from_buffers(pa.int8(), 3, [pa.py_buffer(b"\x05"), pa.py_buffer(b"\x02\xff\x00")])
sizes = pa.DictionaryArray.from_arrays(keys, SIZES, ordered=True)
nested = pa.table(
    {
        "size": sizes,
        "list": pa.ListArray.from_arrays([0, 0, 2, 3], sizes),
        "fixed": pa.FixedSizeListArray.from_arrays(sizes, 1),
        "struct": pa.StructArray.from_arrays([sizes], ["s"]),
        "map": pa.MapArray.from_arrays([0, 1, 2, 3], ["a", "b", "c"], sizes),
    }
)
with pa.ipc.new_stream(HERE / "missing.arrows", nested.schema) as writer:
    writer.write_table(nested)
