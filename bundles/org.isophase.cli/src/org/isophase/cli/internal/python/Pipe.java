package org.isophase.cli.internal.python;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.isophase.results.Json;
import org.isophase.results.ParsedJson;

/**
 * The two pipes to Python, with a line of JSON for each message. A request has an {@code id}, which
 * begins the lines of its progress and of its one answer.
 */
final class Pipe {
  /** How often progress is passed on, at most. */
  private static final long PROGRESS_NANOS = 100_000_000;

  private final PrintStream out;
  private final BlockingQueue<ParsedJson> requests = new LinkedBlockingQueue<>();
  private volatile long cancelled = -1;
  private long lastProgress = System.nanoTime();

  /** Listens until the input ends, and then runs an action. */
  Pipe(InputStream in, PrintStream out, Runnable atEnd) {
    this.out = out;
    Thread.ofPlatform()
        .daemon()
        .name("isophase-pipe")
        .start(
            () -> {
              listen(in);
              atEnd.run();
            });
  }

  static long id(ParsedJson request) {
    return (long) request.number("id");
  }

  /** Waits for a request, and tells Python that it has arrived. */
  ParsedJson next() throws InterruptedException {
    ParsedJson request = requests.take();
    send(request, new Json());
    return request;
  }

  boolean isCancelled(ParsedJson request) {
    return cancelled >= id(request);
  }

  synchronized void progress(ParsedJson request, double done, String activity) {
    if (System.nanoTime() - lastProgress > PROGRESS_NANOS) {
      lastProgress = System.nanoTime();
      send(request, new Json().put("progress", done).put("activity", activity));
    }
  }

  synchronized void send(ParsedJson request, Json message) {
    String line = "isophase " + id(request) + " " + message.toString().replace("\n", "") + "\n";
    out.writeBytes(line.getBytes(StandardCharsets.UTF_8));
    out.flush();
  }

  private void listen(InputStream in) {
    try (var lines = new BufferedReader(new InputStreamReader(in, StandardCharsets.UTF_8))) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        accept(line);
      }
    } catch (IOException _) {
      // A broken pipe means the same as a closed one.
    } finally {
      cancelled = Long.MAX_VALUE;
    }
  }

  private void accept(String line) {
    try {
      ParsedJson request = ParsedJson.of(line).orElseThrow();
      if (request.isOn("cancel")) {
        cancelled = id(request);
      } else {
        requests.add(request);
      }
    } catch (RuntimeException _) {
      // Ctrl-C has torn the line. Python gets no answer, and starts another process.
    }
  }
}
