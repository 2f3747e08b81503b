package org.isophase.workbench.internal.api;

import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.eclipse.swt.graphics.GC;
import org.eclipse.swt.widgets.Event;
import org.isophase.workbench.SliceView;
import org.isophase.workbench.Tool;

/** A third party's tool, whose faults stay its own. */
record GuardedTool(Tool own, Consumer<Throwable> failed) implements Tool {
  @Override
  public String hint() {
    return guarded(() -> Objects.requireNonNull(own.hint()), "");
  }

  @Override
  public Views views() {
    return own.views();
  }

  @Override
  public Optional<Drag> press(SliceView view, Event press) {
    return guarded(
        () ->
            own.press(view, press)
                .<Drag>map(
                    drag ->
                        new Drag() {
                          @Override
                          public void move(Event mouse) {
                            run(() -> drag.move(mouse));
                          }

                          @Override
                          public void end(Event mouse) {
                            run(() -> drag.end(mouse));
                          }
                        }),
        Optional.empty());
  }

  @Override
  public boolean key(SliceView view, Event key) {
    return guarded(() -> own.key(view, key), true);
  }

  @Override
  public void draw(SliceView view, GC gc) {
    run(() -> own.draw(view, gc));
  }

  private void run(Runnable call) {
    guarded(
        () -> {
          call.run();
          return true;
        },
        false);
  }

  private <T> T guarded(Supplier<T> call, T otherwise) {
    try {
      return call.get();
    } catch (RuntimeException | LinkageError e) {
      failed.accept(e);
      return otherwise;
    }
  }
}
