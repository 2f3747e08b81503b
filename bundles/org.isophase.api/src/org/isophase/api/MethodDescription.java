package org.isophase.api;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A method's account of itself. Immutable.
 *
 * @param id what users type to choose it
 * @param title the name for menus and reports
 * @param summary a sentence or two on when to choose the method
 * @param citation the work to cite; may be empty
 * @param models the models that it can estimate. The first is its own: the one used when the user
 *     names none.
 * @param dimensions the numbers of axes that it accepts. With 4, two series are registered in time
 *     as well as in space.
 * @param parameters what users may set
 * @param guidance the kinds of guidance that it follows. The engine refuses others if this method
 *     runs last.
 */
public record MethodDescription(
    String id,
    String title,
    String summary,
    String citation,
    List<Model> models,
    List<Integer> dimensions,
    List<Parameter<?>> parameters,
    Set<Guidance.Kind> guidance) {

  /**
   * Starts a description of a translation method for two and three dimensions.
   *
   * @param id what users type to choose it: lower-case letters, digits and hyphens
   */
  public static Builder builder(String id, String title) {
    return new Builder(Names.checked(id), title);
  }

  /** Collects the parts of a description; the methods are those of {@link MethodDescription}. */
  public static final class Builder {
    private final String id;
    private final String title;
    private String summary = "";
    private String citation = "";
    private List<Model> models = List.of(Model.TRANSLATION);
    private List<Integer> dimensions = List.of(2, 3);
    private List<Parameter<?>> parameters = List.of();
    private Set<Guidance.Kind> guidance = Set.of();

    private Builder(String id, String title) {
      this.id = id;
      this.title = title;
    }

    /** Sets the summary. */
    public Builder summary(String text) {
      summary = text;
      return this;
    }

    /** Sets the citation. */
    public Builder citation(String text) {
      citation = text;
      return this;
    }

    /** Sets the models. */
    public Builder models(Model own, Model... others) {
      List<Model> all = new ArrayList<>(List.of(others));
      all.addFirst(own);
      models = List.copyOf(all);
      return this;
    }

    /** Sets the dimensions. */
    public Builder dimensions(int... counts) {
      dimensions = Arrays.stream(counts).boxed().toList();
      return this;
    }

    /** Sets the parameters, whose keys must differ. */
    public Builder parameters(Parameter<?>... all) {
      Set<String> keys = new HashSet<>();
      for (Parameter<?> parameter : all) {
        if (!keys.add(parameter.key())) {
          throw new IllegalArgumentException(id + " has two parameters named " + parameter.key());
        }
      }
      parameters = List.of(all);
      return this;
    }

    /** Sets the kinds of guidance. */
    public Builder guidance(Guidance.Kind... kinds) {
      guidance = Set.of(kinds);
      return this;
    }

    /** Makes the description. */
    public MethodDescription build() {
      return new MethodDescription(
          id, title, summary, citation, models, dimensions, parameters, guidance);
    }
  }
}
