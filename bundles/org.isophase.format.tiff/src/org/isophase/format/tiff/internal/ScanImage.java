package org.isophase.format.tiff.internal;

import java.io.IOException;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.isophase.io.HeaderFields;
import org.isophase.io.Numbers;
import org.isophase.io.Spreadsheet;

/**
 * The two-photon microscopes' ScanImage. It lists its settings as MATLAB would, and its pages take
 * turns among the channels.
 */
final class ScanImage {
  private static final Pattern SETTING =
      Pattern.compile("(?m)^(?:scanimage\\.)?+(?:SI\\d?+|state)\\.([\\w.]++) ?+= ?+(.*+)");

  private ScanImage() {}

  static Optional<Contents> read(Source source) throws IOException {
    HeaderFields settings = new HeaderFields();
    SETTING
        .matcher(
            source.tags().text(TiffTag.SOFTWARE) + "\n" + String.join("\n", source.descriptions()))
        .results()
        .forEach(match -> settings.put(match.group(1), match.group(2)));
    Optional<String> saved = settings.find("hChannels.channelSave", "channelsSave");
    int channels =
        (int)
            saved
                .map(list -> (double) Numbers.of(list.replace(',', ' ')).length)
                .orElse(number(settings, 0, "acq.numberOfChannelsSave"))
                .doubleValue();
    if (channels < 1) {
      return Optional.empty();
    }
    int slices =
        settings.word("hStackManager.enable").equals("false")
            ? 1
            : count(
                settings,
                "hStackManager.actualNumSlices",
                "hStackManager.numSlices",
                "stackNumSlices",
                "acq.numberOfZSlices");
    // A fast stack is scanned over and over, with frames to discard while the focus flies back.
    boolean fast = slices > 1 && settings.word("hFastZ.enable", "fastZEnable").matches("true|1");
    int cycle =
        fast
            ? Math.max(
                slices,
                count(
                    settings,
                    "hStackManager.numFramesPerVolumeWithFlyback",
                    "hFastZ.numFramesPerVolume"))
            : slices;
    int frames = source.pages().size() / channels / cycle;
    if (frames == 0 || !fast && frames * channels * slices != source.pages().size()) {
      source.warn(
          "its pages do not make up the stack that its settings describe, so they are read as they"
              + " are");
      return Optional.empty();
    }
    Calibration scale =
        source
            .resolution()
            .withDepth(
                1e-3
                    * number(
                        settings,
                        0,
                        "hStackManager.actualStackZStepSize",
                        "hStackManager.stackZStepSize",
                        "stackZStepSize",
                        "acq.zStepSize"))
            .timed(
                (fast ? cycle : 1)
                    * count(settings, "hScan2D.logAverageFactor")
                    / number(
                        settings,
                        1,
                        "hRoiManager.scanFrameRate",
                        "scanFrameRate",
                        "acq.frameRate"));
    Contents stored =
        Contents.of(
            source,
            fast
                ? new PageOrder("CZT", channels, cycle, frames)
                : new PageOrder("CTZ", channels, frames, slices),
            scale);
    Stack all = stored.stacks().of(0);
    int volume = channels * slices;
    return Optional.of(
        new Contents(
            stored.positions(),
            stored.own(),
            true,
            _ ->
                new Stack(
                    all.samples(),
                    channels,
                    slices,
                    frames,
                    plane -> all.planes().apply(plane / volume * channels * cycle + plane % volume),
                    scale)));
  }

  private static int count(HeaderFields settings, String... names) {
    return (int) Math.max(1, number(settings, 1, names));
  }

  /** Settings that do not apply are empty lists, or infinite. */
  private static double number(HeaderFields settings, double otherwise, String... names) {
    return Stream.of(names)
        .mapToDouble(name -> Spreadsheet.number(settings.word(name)))
        .filter(Double::isFinite)
        .findFirst()
        .orElse(otherwise);
  }
}
