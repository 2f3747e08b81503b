package org.isophase.workbench.internal.actions;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import org.eclipse.swt.widgets.Shell;
import org.isophase.api.format.InputException;
import org.isophase.io.FileTree;
import org.isophase.results.UserFiles;
import org.isophase.workbench.internal.project.Project;
import org.isophase.workbench.internal.project.ProjectFile;
import org.isophase.workbench.internal.state.Document;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.state.Tasks;
import org.isophase.workbench.internal.widgets.Dialogs;

/**
 * Keeps a copy of unsaved work among the user's own files, and offers it again after a crash. A
 * window locks a file beside its copy for as long as it lives.
 */
public final class Recovery {
  private static final int PAUSE_MILLISECONDS = 500;
  private static final String LOCK = ".lock";

  private final OpenWork work;
  private final Tasks tasks;
  private final Path file = UserFiles.path("unsaved/" + UUID.randomUUID() + Project.EXTENSION);
  private final ExecutorService writer =
      Executors.newSingleThreadExecutor(Thread.ofPlatform().daemon().factory());
  private final AtomicReference<Optional<Project>> wanted = new AtomicReference<>(Optional.empty());
  private final Runnable copy = this::copy;
  private Optional<FileChannel> lock = Optional.empty();
  private List<?> seen = List.of();

  /** Follows the work in a window until that closes. */
  public Recovery(OpenWork work, Tasks tasks, Shell shell) {
    this.work = work;
    this.tasks = tasks;
    work.changes()
        .watch(
            shell,
            () -> {
              Document document = work.document();
              List<?> now =
                  document.isComplete() && document.isUnsaved()
                      ? List.of(document, document.start(), document.runs())
                      : List.of();
              if (!now.equals(seen)) {
                seen = now;
                shell.getDisplay().timerExec(now.isEmpty() ? 0 : PAUSE_MILLISECONDS, copy);
              }
            });
  }

  /** Offers the work of a window that did not close, and otherwise goes on as usual. */
  public void offer(Runnable otherwise) {
    for (Path left : FileTree.paths(file.getParent()).toList()) {
      if (left.toString().endsWith(Project.EXTENSION) && isAbandoned(left)) {
        int answer =
            Dialogs.offer(
                "Isophase ended with unsaved work: landmarks, masks or runs. Bring it back?",
                List.of("&Restore", "&Discard"));
        if (answer == 0) {
          new ProjectActions(work, tasks)
              .restore(
                  left,
                  () -> {
                    copy();
                    writer.execute(
                        () -> {
                          if (Files.exists(file)) {
                            delete(left);
                          }
                        });
                  });
          return;
        }
        if (answer == 1) {
          delete(left);
        }
      }
    }
    otherwise.run();
  }

  /** Removes the copy, once the user has saved the work or given it up. */
  public void close() {
    wanted.set(Optional.empty());
    writer.execute(() -> delete(file));
    writer.close();
  }

  private void copy() {
    Document document = work.document();
    if (!writer.isShutdown()) {
      wanted.set(
          document.isComplete() && document.isUnsaved()
              ? Optional.of(document.snapshot())
              : Optional.empty());
      Optional<Project> state = wanted.get();
      // A state that a later one has overtaken is not written.
      writer.execute(
          () -> {
            if (wanted.get() == state) {
              write(state);
            }
          });
    }
  }

  private void write(Optional<Project> state) {
    try {
      if (state.isEmpty()) {
        Files.deleteIfExists(file);
        return;
      }
      if (lock.isEmpty()) {
        UserFiles.write("unsaved/" + file.getFileName() + LOCK, List.of());
        lock = Optional.of(FileChannel.open(Path.of(file + LOCK), StandardOpenOption.WRITE));
        lock.get().lock().isValid();
      }
      ProjectFile.write(state.get(), file, tasks.session());
    } catch (IOException | InputException | CancellationException _) {
      // Without a place for the copy, the user is still asked before work goes.
    }
  }

  private static boolean isAbandoned(Path copy) {
    try (FileChannel channel = FileChannel.open(Path.of(copy + LOCK), StandardOpenOption.WRITE)) {
      return channel.tryLock() != null;
    } catch (IOException | OverlappingFileLockException _) {
      return false;
    }
  }

  private static void delete(Path copy) {
    copy.toFile().delete();
    Path.of(copy + LOCK).toFile().delete();
  }
}
