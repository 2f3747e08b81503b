// Reads OME-Zarr stores with zarrita, and prints what "stores.py read" does.
import { createHash } from "node:crypto";
import FileSystemStore from "@zarrita/storage/fs";
import * as zarr from "zarrita";

for (const path of process.argv.slice(2)) {
  const group = await zarr.open(new FileSystemStore(path), { kind: "group" });
  for (const level of (group.attrs.ome ?? group.attrs).multiscales[0].datasets) {
    const { data, shape } = await zarr.get(await zarr.open(group.resolve(level.path), { kind: "array" }));
    console.log(shape.join(), createHash("sha256").update(data).digest("hex"));
  }
}
