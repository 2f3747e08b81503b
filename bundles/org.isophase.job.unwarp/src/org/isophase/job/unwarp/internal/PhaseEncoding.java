package org.isophase.job.unwarp.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.isophase.api.Remedy;
import org.isophase.api.format.FormatContext;
import org.isophase.api.format.InputException;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.report.Report;
import org.isophase.results.Json;

/**
 * How a scan was encoded. Tissue appears shifted by Hz × readout time voxels in this direction.
 *
 * @param direction as BIDS spells it: an axis of the file, and a minus if it runs backwards
 * @param readout the total readout time in seconds
 */
record PhaseEncoding(String direction, double readout) {
  static final List<String> DIRECTIONS = List.of("i", "i-", "j", "j-", "k", "k-");

  /** No echo train lasts this many seconds, so a larger number is in milliseconds. */
  private static final double LONGEST_READOUT = 1;

  /** What the user has said, and the rest from the scan's sidecar. */
  static PhaseEncoding of(
      Path scan,
      Grid grid,
      Optional<String> direction,
      Optional<Double> readout,
      FormatContext context)
      throws InputException {
    var sidecar = Sidecar.of(scan, context);
    String way = direction.orElse(sidecar.json().text("PhaseEncodingDirection"));
    if (!DIRECTIONS.contains(way)) {
      throw new InputException(
          scan,
          "no sidecar " + sidecar.name() + " gives it a PhaseEncodingDirection of i, j or k",
          Remedy.of("name the direction").with("direction"));
    }
    int lines = grid.shape().length(way.charAt(0) - 'i');
    if (lines < 8) {
      throw new InputException(
          scan,
          "it has only " + lines + " voxels along " + way,
          Remedy.of("check the direction").with("direction"));
    }
    double seconds =
        readout.orElse(
            sidecar.json().has("TotalReadoutTime")
                ? sidecar.json().number("TotalReadoutTime")
                : sidecar.json().number("EffectiveEchoSpacing") * (lines - 1));
    if (!(seconds > 0 && seconds < LONGEST_READOUT)) {
      throw new InputException(
          scan,
          Double.isNaN(seconds)
              ? "no sidecar "
                  + sidecar.name()
                  + " gives it a TotalReadoutTime or an EffectiveEchoSpacing"
              : "its readout time of " + Report.number(seconds) + " s is not between 0 and 1",
          Remedy.of("give it in seconds").with("readout-time"));
    }
    return new PhaseEncoding(way, seconds);
  }

  int axis() {
    return direction.charAt(0) - 'i';
  }

  /** The shift along the axis for each hertz. */
  double voxelsPerHertz() {
    return direction.endsWith("-") ? -readout : readout;
  }

  /** The same as a vector in space. */
  double[] shiftPerHertz(Grid grid) {
    return Vectors.times(grid.indexToPhysical().column(axis()), voxelsPerHertz());
  }

  String opposite() {
    return direction.endsWith("-") ? direction.substring(0, 1) : direction + "-";
  }

  Json json() {
    return new Json().put("phaseEncodingDirection", direction).put("totalReadoutTime", readout);
  }
}
