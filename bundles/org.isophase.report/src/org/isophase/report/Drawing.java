package org.isophase.report;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.isophase.image.ScalarImage;
import org.isophase.report.internal.Sketch;

/** A picture with a caption, and with boxes and lines drawn over it. Immutable. */
public record Drawing(String caption, List<ScalarImage> layers, List<Mark> marks) {

  /** A box or a line, between two points in the space of the picture's grid. Immutable. */
  public static final class Mark {
    private final Sketch.Stroke stroke;

    private Mark(boolean box, double[] from, double[] to, String label, boolean flagged) {
      stroke = new Sketch.Stroke(box, Arrays.copyOf(from, 2), Arrays.copyOf(to, 2), label, flagged);
    }

    /**
     * A box between two corners. Its label shows when it is pointed at. A flagged one stands out.
     */
    public static Mark box(double[] from, double[] to, String label, boolean flagged) {
      return new Mark(true, from, to, label, flagged);
    }

    /** A line with a short label, which is written beside it if there is room. */
    public static Mark line(double[] from, double[] to, String label, boolean flagged) {
      return new Mark(false, from, to, label, flagged);
    }
  }

  /** Checks and copies its arguments. */
  public Drawing {
    if (layers.getFirst().grid().dimension() != 2
        || !layers.getFirst().grid().shape().equals(layers.getLast().grid().shape())) {
      throw new IllegalArgumentException("A drawing takes pictures of one size");
    }
  }

  /** A picture in grey, which is black where it is NaN. */
  public static Drawing of(String caption, ScalarImage picture) {
    return new Drawing(caption, List.of(picture), List.of());
  }

  /** Two pictures on one scale, in magenta and in green, which add up to grey where they agree. */
  public static Drawing of(String caption, ScalarImage magenta, ScalarImage green) {
    return new Drawing(caption, List.of(magenta, green), List.of());
  }

  /** This drawing with further marks. */
  public Drawing with(List<Mark> more) {
    return new Drawing(caption, layers, Stream.concat(marks.stream(), more.stream()).toList());
  }

  String html(boolean alone) {
    return Sketch.of(caption, layers, marks.stream().map(mark -> mark.stroke).toList(), alone);
  }
}
