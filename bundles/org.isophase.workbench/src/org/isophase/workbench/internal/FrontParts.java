package org.isophase.workbench.internal;

import java.util.Objects;
import java.util.Optional;
import org.eclipse.e4.ui.model.application.MApplication;
import org.eclipse.e4.ui.model.application.ui.basic.MPart;
import org.eclipse.e4.ui.model.application.ui.basic.MWindow;
import org.eclipse.e4.ui.workbench.modeling.EPartService;
import org.eclipse.swt.widgets.Shell;
import org.isophase.workbench.internal.state.OpenWork;

/**
 * Brings the review, the landmarks and the motion to the front when they get something to show, and
 * back.
 */
final class FrontParts {
  private final MWindow window;
  private Optional<Boolean> reviewing = Optional.empty();
  private Optional<Boolean> marking = Optional.empty();
  private Optional<Boolean> moving = Optional.empty();

  FrontParts(MApplication application, OpenWork work) {
    window = application.getChildren().getFirst();
    work.changes()
        .watch(
            (Shell) window.getWidget(),
            () -> {
              reviewing = follow(reviewing, work.reviewing().isPresent(), "review", "images");
              marking =
                  follow(
                      marking,
                      work.viewing().isApart(),
                      "landmarks",
                      work.reviewing().isPresent() ? "review" : "images");
              boolean motion =
                  work.document().origin().filter(origin -> !origin.motion().isEmpty()).isPresent();
              moving = follow(moving, motion, "motion", "evidence");
            });
  }

  private Optional<Boolean> follow(
      Optional<Boolean> before, boolean now, String own, String usual) {
    EPartService parts = Objects.requireNonNull(window.getContext().get(EPartService.class));
    if (!before.equals(Optional.of(now))
        && parts.findPart("org.isophase." + own) instanceof MPart part
        && (now || parts.isPartVisible(part))
        && parts.findPart("org.isophase." + (now ? own : usual)) instanceof MPart wanted) {
      parts.bringToTop(wanted);
    }
    return Optional.of(now);
  }
}
