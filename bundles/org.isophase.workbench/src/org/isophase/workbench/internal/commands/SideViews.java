package org.isophase.workbench.internal.commands;

import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.eclipse.e4.ui.model.application.ui.basic.MPartStack;
import org.eclipse.e4.ui.model.application.ui.basic.MWindow;
import org.eclipse.e4.ui.workbench.modeling.EModelService;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.OpenWork;

/**
 * Gives the slices the room of the views around them: of all for a while, and of those that have
 * nothing to say about what is open.
 */
public final class SideViews {
  private final MWindow window;
  private final OpenWork work;

  /** Those that the user has minimized are invisible too, and must stay so. */
  private final Set<MPartStack> hidden = new HashSet<>();

  private boolean allHidden;
  private Optional<Document> allWantedFor = Optional.empty();

  /** The views of a window, wherever the user has put them. */
  public SideViews(MWindow window, OpenWork work) {
    this.window = window;
    this.work = work;
  }

  boolean areHidden() {
    return allHidden;
  }

  void toggle() {
    allHidden = !allHidden;
    refresh();
  }

  /** Brings back every view, until something else is opened. */
  public void show() {
    allHidden = false;
    allWantedFor = Optional.of(work.document());
    refresh();
  }

  void refresh() {
    boolean all = allWantedFor.filter(document -> document == work.document()).isPresent();
    allWantedFor = allWantedFor.filter(_ -> all);
    for (MPartStack stack :
        Objects.requireNonNull(window.getContext().get(EModelService.class))
            .findElements(window, null, MPartStack.class)) {
      boolean idle =
          !all
              && !stack.getChildren().isEmpty()
              && stack.getChildren().stream()
                  .allMatch(part -> isIdle(String.valueOf(part.getElementId())));
      if (!allHidden && !idle) {
        if (hidden.remove(stack)) {
          stack.setVisible(true);
        }
      } else if (stack.isVisible()) {
        hidden.add(stack);
        stack.setVisible(false);
      }
    }
  }

  /** The empty window shows what there is, and a review keeps its layout from row to row. */
  private boolean isIdle(String part) {
    Document document = work.document();
    if (work.viewing().isApart() && part.matches("org\\.isophase\\.(runs|evidence|motion)")) {
      return true;
    }
    if (document.ground().isEmpty() || work.reviewing().isPresent()) {
      return false;
    }
    return switch (part.replace(Handlers.PREFIX, "")) {
      case "method" -> !document.isComplete();
      case "runs" -> document.runs().isEmpty();
      case "evidence", "motion" ->
          document.runs().isEmpty()
              && (document.origin().isEmpty() || document.mending().isPresent());
      default -> false;
    };
  }
}
