package org.isophase.job.template.internal;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.isophase.api.Monitor;
import org.isophase.api.format.InputException;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Interpolation;
import org.isophase.image.Resampler;
import org.isophase.image.ScalarImage;
import org.isophase.image.Transform;
import org.isophase.tensor.Statistics;
import org.isophase.tensor.Workers;

/**
 * The loop: register all subjects to a draft, move to their mean shape, and average them again. It
 * keeps nothing that is not on disk, so running it again passes quickly over what was done.
 */
record Rounds(Study study, List<Extent> extents, WorkFolder work, Dispatch dispatch) {
  /** Templates settle in three or four rounds; one that has not by now will not. */
  private static final int MOST_ROUNDS = 6;

  /** A template has settled when another round would move it by less than this many voxels. */
  private static final double SETTLED = 0.25;

  /** Or by less than this share of what another group of its size would differ by. */
  private static final double SETTLED_IN_ERRORS = 0.5;

  /** A step that is not below this share of the one before is only the registrations' noise. */
  private static final double STALLED = 0.75;

  /** So many subjects are tried as the first draft, in case the first ones do not belong. */
  private static final int MOST_SEEDS = 3;

  /** Has an order carried out for all subjects, here or on a cluster. */
  interface Dispatch {
    void run(WorkFolder.Order order, Monitor monitor, String activity) throws InputException;
  }

  /**
   * One round.
   *
   * @param made the average that came of it
   * @param shift how far it moved the template, in voxels
   * @param standardError of the mean shape, in voxels
   */
  record Round(Draft made, Membership membership, double shift, double standardError) {}

  /**
   * All rounds.
   *
   * @param seed the subject that was the first draft
   * @param confirmed whether any other was confirmed against it; the average's verdict on its own
   *     parts does not count
   */
  record History(Subject seed, boolean confirmed, List<Round> rounds, boolean settled) {}

  private record Seed(Subject subject, Draft draft, List<Fit> fits) {
    long confirmed() {
      return fits.stream().filter(Fit::isConfirmed).count();
    }
  }

  History run(Monitor monitor) throws InputException {
    Seed seed = seed(part(monitor, 1).part(0, 0.85));
    boolean confirmed = seed.confirmed() > 1;
    List<Round> rounds = new ArrayList<>();
    Draft draft = seed.draft;
    Membership membership = Membership.of(seed.fits, seed.subject.index(), confirmed);
    boolean changed = true;
    while (true) {
      int number = rounds.size() + 1;
      rounds.add(
          average(
              draft,
              membership,
              changed && confirmed,
              number,
              part(monitor, number).part(0.85, 1)));
      boolean rough = Fitting.isRough(study, draft, draft.image().grid());
      boolean settled = membership.members().size() < 2 || !changed && !rough && hasSettled(rounds);
      if (settled || number == MOST_ROUNDS) {
        return new History(seed.subject, confirmed, rounds, settled);
      }
      draft = rounds.getLast().made;
      List<Integer> before = membership.members();
      List<Fit> fits = register(draft, number + 1, part(monitor, number + 1).part(0, 0.85));
      membership = Membership.of(fits, -1, confirmed);
      changed = !membership.members().equals(before);
    }
  }

  private static boolean hasSettled(List<Round> rounds) {
    Round last = rounds.getLast();
    // The last step has been taken, so what counts is the next. The first tells nothing of it.
    double pace = rounds.size() > 2 ? last.shift / rounds.get(rounds.size() - 2).shift : 1;
    return pace * last.shift < Math.max(SETTLED, SETTLED_IN_ERRORS * last.standardError)
        || rounds.size() > 2 && !(pace <= STALLED);
  }

  /** The number of rounds is not known, so each takes a share of what is left. */
  private static Monitor part(Monitor monitor, int round) {
    return monitor.part(1 - Math.pow(0.6, round - 1), 1 - Math.pow(0.6, round));
  }

  /** Of the subjects nearest to the usual size, the first with which most others align. */
  private Seed seed(Monitor monitor) throws InputException {
    double usual = Statistics.median(extents.stream().mapToDouble(Extent::radius).toArray());
    List<Subject> candidates = new ArrayList<>(study.subjects());
    candidates.sort(
        Comparator.comparingDouble(each -> Math.abs(extents.get(each.index()).radius() - usual)));
    List<Seed> tried = new ArrayList<>();
    do {
      Seed seed = tryAsSeed(candidates.getFirst(), monitor);
      if (2 * seed.confirmed() > extents.size()) {
        return seed;
      }
      tried.add(seed);
      candidates.removeIf(each -> seed.fits.get(each.index()).isConfirmed());
    } while (candidates.size() > 1 && tried.size() < MOST_SEEDS);
    return Collections.max(
        tried,
        Comparator.comparingLong(Seed::confirmed)
            .thenComparingDouble(
                seed -> seed.fits.stream().mapToDouble(fit -> fit.match().correlation()).sum()));
  }

  private Seed tryAsSeed(Subject subject, Monitor monitor) throws InputException {
    Draft draft = work.seed(subject);
    if (!draft.isComplete()) {
      Subject.Loaded loaded = study.load(subject);
      AffineTransform same = AffineTransform.identity(loaded.values().grid().dimension());
      new Fitting(study, draft, loaded.values()).keep(subject, loaded, same, List.of());
      draft.complete(loaded.values());
    }
    return new Seed(subject, draft, register(draft, 1, monitor));
  }

  private List<Fit> register(Draft draft, int round, Monitor monitor) throws InputException {
    dispatch.run(new WorkFolder.Order(draft, false), monitor, "round " + round + ": registering");
    List<Fit> fits = new ArrayList<>();
    for (Subject subject : study.subjects()) {
      fits.add(draft.fit(subject));
    }
    return fits;
  }

  /**
   * Makes the next draft.
   *
   * @param retry whether those that are left out get another chance against it
   */
  private Round average(
      Draft draft, Membership membership, boolean retry, int number, Monitor monitor)
      throws InputException {
    Workers workers = monitor.workers();
    List<Subject> members = membership.members().stream().map(study.subjects()::get).toList();
    MeanShape shape =
        MeanShape.of(
            Foreground.of(draft.image()),
            members.stream().map(each -> membership.fits().get(each.index()).affine()).toList(),
            member -> draft.transform(members.get(member)),
            workers);
    Draft next = work.average(number);
    List<Path> files = members.stream().map(next::warped).toList();
    if (!next.isComplete()) {
      Grid grid =
          TemplateGrid.of(
              membership.members().stream().map(extents::get).toList(),
              shape.nextToPoses(),
              shape.central());
      boolean labels = extents.getFirst().labels();
      MeanShape step = shape.on(grid, workers);
      Study.SubjectTask placing =
          subject -> {
            Transform transform = step.leadingTo(draft.transform(subject), workers);
            boolean member = membership.holds(subject);
            Draft.Start start =
                member ? Draft.Start.NEAR : retry ? Draft.Start.SEARCH : Draft.Start.KEEP;
            Fit fit = membership.fits().get(subject.index());
            next.place(subject, new Draft.Placed(start, member, fit, transform));
            if (member) {
              ScalarImage own = study.load(subject).values();
              float[] values =
                  labels
                      ? new Resampler(grid, transform, Interpolation.NEAREST)
                          .resample(own, Float.NaN, workers)
                          .values()
                      : Average.warped(
                          own, grid, transform, levels(fit.match(), membership), workers);
              RoundFiles.writeFloats(next.warped(subject), values);
            }
          };
      study.forEach(study.subjects(), grid, placing, monitor, "round " + number + ": averaging");
      Foreground average = Foreground.of(Average.of(files, grid, labels, workers));
      // Where no image reaches, a filled gap would make an edge, unless all around it is blank too.
      next.complete(average.isCutOut() ? average.filled() : average.image());
    }
    for (Path file : files) {
      WorkFolder.delete(file);
    }
    return new Round(next, membership, shape.shift(), shape.standardError());
  }

  /** Takes a subject's dark level and brightness to the group's usual ones. */
  private static DoubleUnaryOperator levels(IntensityMatch own, Membership group) {
    double dark = group.median(IntensityMatch::dark);
    double gain = group.median(IntensityMatch::gain) / own.gain();
    return value -> dark + gain * (value - own.dark());
  }
}
