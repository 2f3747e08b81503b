package org.isophase.faulty;

import jakarta.inject.Inject;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.eclipse.swt.SWT;
import org.eclipse.swt.widgets.Button;
import org.eclipse.swt.widgets.Composite;
import org.eclipse.swt.widgets.Event;
import org.isophase.workbench.Role;
import org.isophase.workbench.SliceView;
import org.isophase.workbench.Tool;
import org.isophase.workbench.Workspace;

/** A third party's view, of whose buttons two work and three fail. */
public final class FaultyView {
  /** Called by Eclipse. */
  @Inject
  public FaultyView(Composite parent, Workspace workspace) {
    button(
        parent,
        "Partner",
        () -> {
          Path fixed = workspace.image(Role.FIXED).orElseThrow().file().path();
          workspace.open(List.of(fixed.resolveSibling("0.nii")));
        });
    button(parent, "Corner", () -> workspace.goTo(10, 20));
    button(parent, "Watch", () -> workspace.watch(parent, FaultyView::fail));
    button(parent, "Overlay", () -> workspace.show((_, _, _) -> fail()));
    button(
        parent,
        "Tool",
        () ->
            workspace.hold(
                new Tool() {
                  @Override
                  public String hint() {
                    return "Click.";
                  }

                  @Override
                  public Optional<Drag> press(SliceView view, Event mouse) {
                    fail();
                    return Optional.empty();
                  }
                }));
  }

  private static void button(Composite parent, String text, Runnable action) {
    Button button = new Button(parent, SWT.PUSH);
    button.setText(text);
    button.addListener(SWT.Selection, _ -> action.run());
  }

  private static void fail() {
    throw new IllegalStateException("on purpose");
  }
}
