package org.isophase.api;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.isophase.image.DisplacementField;

/**
 * Figures, plots and remarks that let a user judge a result. Immutable; start from {@link #NONE}.
 */
public final class Evidence {
  /** No evidence. */
  public static final Evidence NONE =
      new Evidence(List.of(), List.of(), List.of(), List.of(), List.of());

  private final List<Figure> figures;
  private final List<Plot> plots;
  private final List<String> notes;
  private final List<Doubt> doubts;
  private final List<DisplacementField> rivals;

  /** A named number. */
  public static final class Figure {
    private final String name;
    private final double value;
    private final String unit;

    private Figure(String name, double value, String unit) {
      this.name = name;
      this.value = value;
      this.unit = unit;
    }

    /** What was measured. */
    public String name() {
      return name;
    }

    /** The number. */
    public double value() {
      return value;
    }

    /** The unit; may be empty. */
    public String unit() {
      return unit;
    }
  }

  private Evidence(
      List<Figure> figures,
      List<Plot> plots,
      List<String> notes,
      List<Doubt> doubts,
      List<DisplacementField> rivals) {
    this.figures = figures;
    this.plots = plots;
    this.notes = notes;
    this.doubts = doubts;
    this.rivals = rivals;
  }

  /** This evidence and a number. */
  public Evidence withFigure(String name, double value, String unit) {
    return new Evidence(
        append(figures, new Figure(name, value, unit)), plots, notes, doubts, rivals);
  }

  /** This evidence and a plot. */
  public Evidence withPlot(Plot plot) {
    return new Evidence(figures, append(plots, plot), notes, doubts, rivals);
  }

  /** This evidence and a sentence that informs without casting doubt. */
  public Evidence withNote(String sentence) {
    return new Evidence(figures, plots, append(notes, sentence), doubts, rivals);
  }

  /**
   * This evidence and a reason to distrust the result, with what to do about it. The last method's
   * doubts make the verdict doubtful.
   */
  public Evidence withDoubt(String sentence) {
    return withDoubt(Doubt.of(sentence));
  }

  /** This evidence and a doubt whose remedy each front end can word. */
  public Evidence withDoubt(Doubt doubt) {
    return new Evidence(figures, plots, notes, append(doubts, doubt), rivals);
  }

  /**
   * This evidence and another deformation that the method found plausible. The verdict's map of
   * uncertainty grows where the two differ. It is not stored with the result.
   */
  public Evidence withRival(DisplacementField fixedToMoving) {
    return new Evidence(figures, plots, notes, doubts, append(rivals, fixedToMoving));
  }

  /** The other plausible deformations. */
  public List<DisplacementField> rivals() {
    return rivals;
  }

  /** The numbers, in the order given. */
  public List<Figure> figures() {
    return figures;
  }

  /** The value of the first figure with this name. */
  public OptionalDouble figure(String name) {
    return figures.stream()
        .filter(figure -> figure.name.equals(name))
        .mapToDouble(Figure::value)
        .findFirst();
  }

  /** The plots. */
  public List<Plot> plots() {
    return plots;
  }

  /** The remarks. */
  public List<String> notes() {
    return notes;
  }

  /** The reasons for distrust. */
  public List<Doubt> doubtValues() {
    return doubts;
  }

  static <T> List<T> append(List<T> list, T item) {
    List<T> longer = new ArrayList<>(list);
    longer.add(item);
    return List.copyOf(longer);
  }
}
