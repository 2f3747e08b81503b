package org.isophase.workbench.internal.tools;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.eclipse.swt.SWT;
import org.eclipse.swt.graphics.GC;
import org.isophase.image.Grid;
import org.isophase.image.Region;
import org.isophase.workbench.SliceView;
import org.isophase.workbench.internal.state.Mending;
import org.isophase.workbench.internal.state.OpenWork;
import org.isophase.workbench.internal.stored.Assembly;

/**
 * Draws the verdict on each tile or section: green if aligned, orange and dashed if doubtful, and
 * cyan once moved.
 */
public record PieceMarks(OpenWork work, Mending mending) {
  private static final int MARGIN = 8;

  /** A tile gets its outline, and a section a mark at the side of the views across the stack. */
  public void draw(SliceView view, GC gc) {
    Grid slice = view.slice();
    List<Assembly.Piece> pieces = mending.assembly().pieces();
    if (mending.assembly().stack() && Mending.showsASection(slice)) {
      int section = mending.sectionAt(work.viewing().camera().cursor());
      ink(section).write(gc, title(section), 5, 24);
      if (work.viewing().tool().isPresent() || mending.isMoved(section)) {
        Ink.GREY.write(
            gc, "green, on " + pieces.get(mending.partner(section)).name() + " in magenta", 5, 44);
      }
      return;
    }
    // What needs a look is drawn last, and so on top.
    IntStream.range(0, pieces.size())
        .boxed()
        .sorted(Comparator.comparing(i -> ink(i) != Ink.GREEN))
        .forEach(
            i -> {
              if (mending.assembly().stack()) {
                section(i, slice, gc);
              } else {
                tile(i, slice, gc);
              }
            });
  }

  private void section(int section, Grid slice, GC gc) {
    double[] cursor = work.viewing().camera().cursor();
    double[] at = slice.physicalToIndex().apply(mending.inSection(section, cursor));
    double[] step = slice.physicalToIndex().applyToVector(0, 0, 1);
    int length = ink(section) == Ink.GREEN ? MARGIN : 3 * MARGIN;
    int right = slice.shape().length(0);
    if (Math.abs(step[1]) > Math.abs(step[0])) {
      ink(section).stroke(gc, () -> gc.drawLine(right - length, (int) at[1], right, (int) at[1]));
    } else {
      ink(section)
          .stroke(gc, () -> gc.drawLine((int) at[0], 3 * MARGIN, (int) at[0], 3 * MARGIN + length));
    }
  }

  private void tile(int tile, Grid slice, GC gc) {
    if (!(mending
            .assembly()
            .pieces()
            .get(tile)
            .outline(mending.place(tile), slice, MARGIN)
            .orElse(null)
        instanceof Region box)) {
      return;
    }
    Ink ink = ink(tile);
    gc.setAlpha(ink == Ink.GREEN && tile != mending.selected() ? 110 : 255);
    gc.setLineStyle(ink == Ink.ORANGE ? SWT.LINE_DASH : SWT.LINE_SOLID);
    ink.stroke(
        gc, () -> gc.drawRectangle(box.start(0), box.start(1), box.length(0), box.length(1)));
    gc.setLineStyle(SWT.LINE_SOLID);
    gc.setAlpha(255);
    if (ink != Ink.GREEN || tile == mending.selected()) {
      ink.write(
          gc, title(tile), Math.max(0, box.start(0)) + MARGIN, Math.max(0, box.start(1)) + MARGIN);
    }
  }

  private String title(int piece) {
    Assembly.Piece own = mending.assembly().pieces().get(piece);
    return mending.isMoved(piece) ? own.name() + ": moved" : own.title();
  }

  private Ink ink(int piece) {
    return mending.isMoved(piece)
        ? Ink.CYAN
        : mending.assembly().pieces().get(piece).reasons().isEmpty() ? Ink.GREEN : Ink.ORANGE;
  }
}
