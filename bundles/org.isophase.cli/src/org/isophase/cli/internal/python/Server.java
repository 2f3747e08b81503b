package org.isophase.cli.internal.python;

import java.io.IOException;
import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.isophase.api.Monitor;
import org.isophase.api.Wording;
import org.isophase.api.format.ImageFormat;
import org.isophase.api.format.InputException;
import org.isophase.io.FileTree;
import org.isophase.results.Json;
import org.isophase.results.ParsedJson;
import org.isophase.results.ResultFolder;
import org.isophase.results.job.Failure;
import org.isophase.results.job.Job;
import org.isophase.results.job.JobContext;
import org.isophase.tensor.Workers;

/** Answers the requests of one Python process, one at a time, for as long as that process lives. */
public final class Server {
  /** How long cancelled work may take to stop before the process ends without it. */
  private static final int GRACE_SECONDS = 2;

  private final JobContext outer;
  private final JobRequests jobs;
  private final Wording wording;
  private final Path scratch;
  private final Lock working = new ReentrantLock(true);

  /**
   * Makes a server with the engine, the threads and the cluster of a context.
   *
   * @param scratch the folder of the arrays and the drafts, which goes when Python does
   */
  public Server(JobContext context, List<Job> jobs, Path scratch) {
    this.outer = context;
    this.jobs = new JobRequests(jobs);
    this.wording = Keywords.of(jobs);
    this.scratch = scratch;
  }

  /** The format that must be installed while it serves. */
  public static ImageFormat arrays() {
    return ArrayFormat.FORMAT;
  }

  /** Serves until standard input closes, and then ends the process. */
  public void serve() throws InterruptedException {
    PrintStream out = System.out;
    // What a drop-in prints must not pass for an answer.
    System.setOut(System.err);
    var pipe = new Pipe(System.in, out, this::end);
    while (true) {
      ParsedJson request = pipe.next();
      working.lock();
      try {
        pipe.send(request, answer(request, pipe));
      } finally {
        working.unlock();
      }
    }
  }

  private Json answer(ParsedJson request, Pipe pipe) {
    int threads = (int) request.number("threads");
    try (Workers own = threads > 0 ? Workers.of(threads) : Workers.SERIAL) {
      Workers workers = threads > 0 ? own : outer.workers();
      var monitor =
          new Monitor(
              workers.cancelledWhen(() -> pipe.isCancelled(request)),
              (done, activity) -> pipe.progress(request, done, activity));

      JobContext context =
          JobContext.of(outer.engine(), monitor, wording)
              .replacing(request.isOn("force"))
              .withCluster(outer.cluster())
              .withSources(sources(request));
      if (request.isOn("drafting")) {
        context = context.drafting(Drafts::writer);
      }
      return new Json()
          .put("answer", work(request, context).putTexts("warnings", context.warnings()));
    } catch (InputException | OutOfMemoryError e) {
      return new Json().put("refusal", Failure.describe(e, wording));
    } catch (IOException e) {
      return new Json().put("refusal", InputException.writing(scratch, e).text(wording));
    } catch (RuntimeException | LinkageError | StackOverflowError e) {
      var trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      return new Json().put("fault", Failure.describe(e, wording)).put("trace", trace.toString());
    }
  }

  /** The user's files behind the arguments, also those of images that Python has loaded. */
  private List<Path> sources(ParsedJson request) {
    return outer
        .formats()
        .knownParts(
            request.texts("sources").stream()
                .map(Path::of)
                .map(file -> ResultFolder.isResult(file) ? ResultFolder.transformFile(file) : file)
                .toList());
  }

  private Json work(ParsedJson request, JobContext context) throws InputException, IOException {
    return switch (request.text("do")) {
      case "describe" -> jobs.describe();
      case "run" -> jobs.run(request, context);
      case "align" -> jobs.align(request, context);
      case "complete" -> jobs.complete(request, context);
      case "read" -> FileRequests.read(request, context);
      case "name" -> FileRequests.name(request, context);
      case "save" -> FileRequests.save(request, context);
      case "move" -> FileRequests.move(request, context);
      case "load" -> jobs.load(request, context);
      case "invert" -> TransformRequests.invert(request, context);
      case "compose" -> TransformRequests.compose(request, context);
      case "jacobian" -> TransformRequests.jacobian(request, context);
      default -> throw new IllegalArgumentException("no such request: " + request.text("do"));
    };
  }

  /** A Python that was killed could not clear up, so that is done here. */
  private void end() {
    try {
      working.tryLock(GRACE_SECONDS, TimeUnit.SECONDS);
      // The mark keeps a folder that was named by mistake from being deleted.
      if (Files.exists(scratch.resolve("isophase-session"))) {
        FileTree.delete(scratch);
      }
    } catch (InterruptedException _) {
      // The next session removes what is left.
    }
    System.exit(0);
  }
}
