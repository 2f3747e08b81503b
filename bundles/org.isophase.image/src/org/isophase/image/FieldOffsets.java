package org.isophase.image;

import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.isophase.image.internal.resample.FieldBands;
import org.isophase.image.internal.resample.RowBand;
import org.isophase.tensor.Shape;
import org.isophase.tensor.Workers;

/**
 * A field as an image of physical offsets that is made piece by piece, since the whole takes twelve
 * bytes for each voxel.
 *
 * @param axes the components that are its channels
 */
record FieldOffsets(DisplacementField field, Grid target, List<Integer> axes, Image kind)
    implements LazyImage {
  static FieldOffsets of(DisplacementField field, Grid target, boolean physical) {
    List<Integer> axes = IntStream.range(0, target.dimension()).boxed().toList();
    Grid voxel = Grid.of(axes.stream().mapToInt(_ -> 1).toArray());
    List<Samples> planes = axes.stream().map(_ -> Samples.zeros(PixelType.FLOAT32, 1)).toList();
    return new FieldOffsets(
        field,
        target,
        axes,
        Image.of(voxel, Channels.DISPLACEMENT, 1, planes).withPhysical(physical));
  }

  @Override
  public LargeGrid grid() {
    return LargeGrid.of(target);
  }

  @Override
  public LazyImage channel(int index) {
    return new FieldOffsets(field, target, List.of(axes.get(index)), kind.channel(index));
  }

  @Override
  public Image read(Region region, int frame, Workers workers) {
    Objects.checkIndex(frame, 1);
    Grid part = grid().part(region);
    AffineTransform into =
        target.indexToPhysical().then(field.grid().physicalToIndex()).withDimension(3);
    if (!FieldBands.suit(into.rows(), target.shape())) {
      List<Samples> all = FieldImages.write(field, part, workers).planes();
      return kind.withPlanes(part, 1, axes.stream().map(all::get).toList());
    }
    return kind.withPlanes(
        part, 1, axes.stream().map(axis -> component(axis, into, region, workers)).toList());
  }

  private Samples component(int axis, AffineTransform into, Region region, Workers workers) {
    AffineTransform place = target.indexToPhysical().withDimension(3);
    AffineTransform mapped = target.indexToPhysical().then(field.linear()).withDimension(3);
    AffineTransform straight =
        AffineTransform.of(
            Vectors.minus(mapped.linear(), place.linear()),
            Vectors.minus(mapped.offset(), place.offset()));
    var way =
        new IndexMap.Detour(
                into, field, field.grid().indexToPhysical().then(field.linear()).withDimension(3))
            .path();
    float rounder = (float) (0x1.8p23 * FieldImages.precision(target));
    Shape shape = Shape.of(region.lengths());
    Samples samples = Samples.zeros(PixelType.FLOAT32, shape.size());
    int[] corner = {region.start(0), region.start(1), region.start(2)};
    RowBand.cover(
        shape,
        workers,
        () -> {
          var reader = new FieldBands(way, straight.rows(), axis, corner, shape);
          float[] values = new float[RowBand.capacity(shape)];
          return band -> {
            reader.read(band, values);
            round(values, rounder);
            samples.store(values, 0, band.offset(), band.size());
          };
        });
    return samples;
  }

  private static void round(float[] values, float rounder) {
    for (int x = 0; x < values.length; x++) {
      values[x] = values[x] + rounder - rounder;
    }
  }
}
