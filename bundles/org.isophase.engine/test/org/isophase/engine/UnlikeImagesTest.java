package org.isophase.engine;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Channels;
import org.isophase.image.Grid;
import org.isophase.image.Image;
import org.isophase.image.PixelType;
import org.isophase.image.Samples;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;
import org.isophase.testkit.Phantom;
import org.isophase.testkit.Trials;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Pairs that differ in more than their pose: in their channels, or in their dimension. */
class UnlikeImagesTest {
  private static final Grid PICTURE = Grid.of(112, 112);
  private static final AffineTransform TRUTH = Trials.motion(PICTURE, 10, 9, 1);
  private static final Phantom NUCLEI = Phantom.blobs(2, 160, -20, 130, 2, 1);
  private final Engine engine = Engine.load();

  private static Phantom stain(long seed) {
    return Phantom.blobs(2, 50, -20, 130, 4, seed).mapped(value -> 4 * value);
  }

  private static Image image(Channels kind, Grid grid, Phantom... channels) {
    List<Samples> planes =
        Stream.of(channels)
            .map(scene -> Samples.of(PixelType.FLOAT32, scene.on(grid).values(), Workers.SERIAL))
            .toList();
    return Image.of(grid, kind, 1, planes);
  }

  @ParameterizedTest
  @EnumSource(names = {"MULTIPLE", "RGB"})
  void theOneSharedChannelIsFoundAndAllAreMoved(Channels kind) throws Exception {
    Alignment found =
        engine.register(
            Task.of(
                image(kind, PICTURE, stain(2), stain(3), NUCLEI),
                image(kind, PICTURE, stain(4), NUCLEI.moved(TRUTH), stain(5))));
    assertEquals(0, Trials.error(TRUTH, found.fixedToMoving(), PICTURE), 0.05);
    assertTrue(found.verdict().isAligned(), found.toString());
    assertEquals(
        List.of(Optional.of(2), Optional.of(1)),
        List.of(found.channel(Task.Role.FIXED), found.channel(Task.Role.MOVING)));
    assertEquals(3, found.registered().channelCount());
  }

  @Test
  void aNamedChannelIsTakenEvenIfAnotherWouldMatch() throws Exception {
    Task task =
        Task.of(
            image(Channels.MULTIPLE, PICTURE, stain(2), NUCLEI),
            image(Channels.GREY, PICTURE, NUCLEI.moved(TRUTH)));
    assertFalse(engine.register(task.channel(Task.Role.FIXED, 0)).verdict().isAligned());
    assertEquals(
        "the moving image: it has no channel 1; give one from 0 to 0",
        assertThrows(InputException.class, () -> engine.register(task.channel(Task.Role.MOVING, 1)))
            .getMessage());
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSliceIsPlacedInAVolumeWhicheverIsFixed(boolean sliceIsFixed) throws Exception {
    Grid volume = Grid.of(64, 64, 48);
    Grid plane = new Grid(Shape.of(64, 1, 48), AffineTransform.translation(0, 30, 0));
    Phantom blobs = Phantom.blobs(3, 900, 0, 64, 2, 1);
    AffineTransform truth = Trials.motion(volume, 5, 3, 2);
    Image slice = image(Channels.GREY, plane, blobs.moved(truth.inverse()));
    Image whole = image(Channels.GREY, volume, blobs);
    Alignment found = engine.register(sliceIsFixed ? Task.of(slice, whole) : Task.of(whole, slice));
    assertEquals(
        0,
        Trials.fieldError(truth, sliceIsFixed ? found.linear() : found.linear().inverse(), plane),
        0.2);
    assertTrue(found.verdict().isAligned(), found.toString());
    assertEquals((sliceIsFixed ? plane : volume).shape(), found.registered().grid().shape());
  }
}
