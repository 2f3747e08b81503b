package org.isophase.io;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayDeque;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/** Writes arrays to a stream in their order, while the caller goes on to make the next. */
final class WriteBehind implements Closeable {
  /** The caller waits while more than so many bytes, in more than one array, are unwritten. */
  private static final long MOST_WAITING = 4_000_000;

  private final OutputStream out;
  private final ExecutorService thread = Executors.newSingleThreadExecutor();
  private final Executor writer;
  private final Queue<Write> writes = new ArrayDeque<>();
  private long waiting;

  private record Write(CompletableFuture<?> done, int bytes) {}

  /** Unless {@code behind}, the caller's own thread writes. */
  WriteBehind(OutputStream out, boolean behind) {
    this.out = out;
    writer = behind ? thread : Runnable::run;
  }

  /** The bytes must not change afterwards. A failure may be that of an earlier call. */
  void write(byte[] bytes) throws IOException {
    writes.add(new Write(CompletableFuture.runAsync(() -> put(bytes), writer), bytes.length));
    waiting += bytes.length;
    while (waiting > MOST_WAITING && writes.size() > 1) {
      awaitOldest();
    }
  }

  /** Waits for all that is unwritten, and leaves the stream open. */
  @Override
  public void close() throws IOException {
    try (thread) {
      while (!writes.isEmpty()) {
        awaitOldest();
      }
    }
  }

  private void put(byte[] bytes) {
    try {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void awaitOldest() throws IOException {
    Write oldest = writes.remove();
    waiting -= oldest.bytes;
    try {
      oldest.done.join();
    } catch (CompletionException e) {
      switch (e.getCause()) {
        case UncheckedIOException failure -> throw failure.getCause();
        case Error error -> throw error;
        case null, default -> throw e;
      }
    }
  }
}
