package org.isophase.job.stitch.internal;

import java.net.URI;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.isophase.api.Verdict;
import org.isophase.report.Report;
import org.isophase.results.Json;
import org.isophase.results.ResultFolder;
import org.isophase.results.job.JobContext;

/** The texts that sum up the mosaics of a plate's wells. */
final class Plate {
  private final List<Well> wells = new ArrayList<>();

  private record Well(String name, Verdict verdict, String tiles, Json json) {}

  void add(String name, StitchSummary summary) {
    Verdict verdict = summary.verdict();
    Json json = new Json().put("name", name).put("verdict", verdict.word()).putAll(summary.json());
    wells.add(new Well(name, verdict, summary.facts().getOrDefault("Tiles", ""), json));
  }

  int size() {
    return wells.size();
  }

  Verdict verdict() {
    return Verdict.of(
        wells.stream()
            .flatMap(
                well ->
                    well.verdict.doubts().stream()
                        .map(doubt -> doubt.prefixed("Well " + well.name + ": ")))
            .toList());
  }

  Map<String, String> facts() {
    long aligned = wells.stream().filter(well -> well.verdict.isAligned()).count();
    return Map.of(
        "Wells", aligned + " of " + wells.size() + " aligned, each in a folder of its own");
  }

  List<Json> json() {
    return wells.stream().map(Well::json).toList();
  }

  Report page(JobContext context) {
    Verdict verdict = verdict();
    return context
        .report("Mosaics of " + wells.size() + " wells", verdict, facts())
        .table(
            List.of("Well", "Tiles", "Verdict"),
            wells.stream()
                .map(well -> List.of(well.name, well.tiles, well.verdict.word()))
                .toList(),
            row -> Optional.of(URI.create(row.getFirst() + "/" + ResultFolder.REPORT)));
  }
}
