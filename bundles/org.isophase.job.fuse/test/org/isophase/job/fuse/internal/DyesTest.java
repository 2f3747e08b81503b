package org.isophase.job.fuse.internal;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.Stream;
import org.isophase.api.Scan;
import org.isophase.api.Verdict;
import org.isophase.api.format.InputException;
import org.isophase.engine.Engine;
import org.isophase.engine.ImageFile;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.image.metadata.ChannelLook;
import org.isophase.image.metadata.Meaning;
import org.isophase.tensor.Workers;
import org.junit.jupiter.api.Test;

class DyesTest {
  /** A scan in which each channel has the length of its name for its value. */
  private static RegisteredScan scan(String... names) throws InputException {
    List<Samples> planes =
        Stream.of(names)
            .map(
                name -> Samples.of(PixelType.UINT8, new float[] {name.length(), 0}, Workers.SERIAL))
            .toList();
    Image image =
        Image.of(Grid.of(2, 1), Channels.MULTIPLE, 1, planes)
            .withLooks(
                Stream.of(names)
                    .map(name -> new ChannelLook(name, OptionalInt.empty(), Optional.empty()))
                    .toList());
    Path file = Path.of("scan.nii");
    return new RegisteredScan(
        new ImageFile(file, Engine.load().formats().imageWriter(file, Optional.empty()), image),
        Scan.of(image.brightness(0, Workers.SERIAL), Workers.SERIAL),
        AffineTransform.identity(2),
        Verdict.ALIGNED,
        List.of());
  }

  @Test
  void channelsMeetTheirNamesakes() throws InputException {
    List<RegisteredScan> members = List.of(scan("DAPI", "GFP"), scan("GFP", "DAPI"));
    Dyes.check(members.getLast().file(), members.getFirst().file());
    assertEquals(
        List.of(3f, 3f),
        Dyes.of(members, 1, Workers.SERIAL).stream().map(image -> image.values()[0]).toList());
  }

  @Test
  void otherDyesAndLabelsAreRefused() throws InputException {
    ImageFile first = scan("DAPI", "GFP").file();
    ImageFile other = scan("DAPI", "Cy5").file();
    assertThrows(InputException.class, () -> Dyes.check(other, first));
    var labels =
        new ImageFile(first.path(), first.format(), first.image().withMeaning(Meaning.LABELS));
    assertThrows(InputException.class, () -> Dyes.check(labels, first));
  }
}
