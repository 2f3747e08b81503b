package org.isophase.api;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import org.isophase.image.DisplacementField;

/**
 * Figures, plots and remarks that let a user judge a result. Immutable; start from {@link #NONE}.
 *
 * @param figures the numbers, in the order given
 * @param plots the plots
 * @param notes the remarks
 * @param doubtValues what the method itself distrusts
 * @param rivals the other plausible deformations
 */
public record Evidence(
    List<Figure> figures,
    List<Plot> plots,
    List<String> notes,
    List<Doubt> doubtValues,
    List<DisplacementField> rivals) {
  /** No evidence. */
  public static final Evidence NONE =
      new Evidence(List.of(), List.of(), List.of(), List.of(), List.of());

  /** Copies its lists. */
  public Evidence {
    figures = List.copyOf(figures);
    plots = List.copyOf(plots);
    notes = List.copyOf(notes);
    doubtValues = List.copyOf(doubtValues);
    rivals = List.copyOf(rivals);
  }

  /**
   * A named number.
   *
   * @param name what was measured
   * @param value the number
   * @param unit the unit; may be empty
   */
  public record Figure(String name, double value, String unit) {}

  /** This evidence and a number. */
  public Evidence withFigure(String name, double value, String unit) {
    return new Evidence(
        append(figures, new Figure(name, value, unit)), plots, notes, doubtValues, rivals);
  }

  /** This evidence and a plot. */
  public Evidence withPlot(Plot plot) {
    return new Evidence(figures, append(plots, plot), notes, doubtValues, rivals);
  }

  /** This evidence and a sentence that informs without casting doubt. */
  public Evidence withNote(String sentence) {
    return new Evidence(figures, plots, append(notes, sentence), doubtValues, rivals);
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
    return new Evidence(figures, plots, notes, append(doubtValues, doubt), rivals);
  }

  /**
   * This evidence and another deformation that the method found plausible. The verdict's map of
   * uncertainty grows where the two differ. It is not stored with the result.
   */
  public Evidence withRival(DisplacementField fixedToMoving) {
    return new Evidence(figures, plots, notes, doubtValues, append(rivals, fixedToMoving));
  }

  /** The value of the first figure with this name. */
  public OptionalDouble figure(String name) {
    return figures.stream()
        .filter(figure -> figure.name.equals(name))
        .mapToDouble(Figure::value)
        .findFirst();
  }

  static <T> List<T> append(List<T> list, T item) {
    List<T> longer = new ArrayList<>(list);
    longer.add(item);
    return List.copyOf(longer);
  }
}
