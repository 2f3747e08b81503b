package org.isophase.workbench.internal.state;

import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.isophase.image.AffineTransform;
import org.isophase.image.Grid;
import org.isophase.image.Vectors;
import org.isophase.workbench.Overlay;
import org.isophase.workbench.internal.stored.Assembly;

/** The tiles of a mosaic or the sections of a stack, and how the user has moved them. */
public final class Mending {
  private final Assembly assembly;
  private final Grid grid;
  private final History<Map<Integer, AffineTransform>> moves = new History<>(Map.of());
  private final Map<Integer, Side> tiles = new HashMap<>();
  private Map<Integer, AffineTransform> linked = Map.of();
  private int selected = -1;
  private Optional<Assembly.Seam> seam = Optional.empty();
  private boolean outlined = true;

  /** The grid has the indices of the assembled image. */
  Mending(Assembly assembly, Grid grid) {
    this.assembly = assembly;
    this.grid = grid;
  }

  /** Whether a view of a stack looks at one section, and not across them. */
  public static boolean showsASection(Grid slice) {
    return Math.abs(Vectors.unit(slice.indexToPhysical().column(2))[2]) > 0.5;
  }

  /**
   * The colour of two levels, of which -1 is empty. In a bright field it is the dark that is
   * coloured.
   */
  static int greenOnMagenta(int piece, int other, boolean bright) {
    int empty = bright ? 255 : 0;
    int first = piece < 0 ? empty : piece;
    int second = other < 0 ? empty : other;
    return bright ? first * 0x10001 | second << 8 : second * 0x10001 | first << 8;
  }

  /** The pieces as the job has placed them. */
  public Assembly assembly() {
    return assembly;
  }

  /** Whether a piece has been moved. */
  public boolean isMoved(int piece) {
    return moves.present().containsKey(piece);
  }

  /** Whether there are moves that no job has been given yet. */
  public boolean isUnlinked() {
    return !moves.present().isEmpty() && !moves.present().equals(linked);
  }

  /** Notes that the moves are in a result, or have been given up. */
  public void markLinked() {
    linked = moves.present();
  }

  /** Moves a piece further, by a motion of the image's space. */
  public void move(int piece, AffineTransform motion) {
    Map<Integer, AffineTransform> all = new HashMap<>(moves.present());
    all.put(piece, motion(piece).then(motion));
    moves.set(Map.copyOf(all));
  }

  /** The pose of each piece with its move, in the sense of {@link Assembly.Piece#pose}. */
  public List<AffineTransform> poses() {
    AffineTransform back = toSpace().inverse();
    return IntStream.range(0, assembly.pieces().size()).mapToObj(i -> place(i).then(back)).toList();
  }

  /** Takes a tile's pixels, or a section's points, to where they are shown now. */
  public AffineTransform place(int piece) {
    return assembly.pieces().get(piece).pose().then(toSpace()).then(motion(piece));
  }

  /** The middle of a tile. */
  public double[] centre(int tile) {
    return place(tile)
        .apply(
            Arrays.stream(assembly.pieces().get(tile).size())
                .map(length -> (length - 1) / 2)
                .toArray());
  }

  /** The section at a point of the volume. */
  public int sectionAt(double[] point) {
    return Math.clamp(
        Math.round(grid.physicalToIndex().apply(point)[2]), 0, assembly.pieces().size() - 1);
  }

  /** A point of the volume, carried into a section. */
  public double[] inSection(int section, double[] point) {
    double[] index = grid.physicalToIndex().apply(point);
    return grid.indexToPhysical().apply(index[0], index[1], section);
  }

  /**
   * The section that one is compared with: its partner in the seam that was gone to, or else the
   * nearest aligned one.
   */
  public int partner(int section) {
    List<Assembly.Piece> pieces = assembly.pieces();
    return seam.filter(own -> own.piece() == section && own.partner() != section)
        .map(Assembly.Seam::partner)
        .orElseGet(
            () ->
                IntStream.range(0, pieces.size())
                    .filter(i -> i != section)
                    .boxed()
                    .min(
                        Comparator.comparing(
                                (Integer i) -> !pieces.get(i).reasons().isEmpty() && !isMoved(i))
                            .thenComparingInt(i -> Math.abs(i - section)))
                    .orElse(section));
  }

  /** The tile in hand, or -1. */
  public int selected() {
    return selected;
  }

  /** Takes a piece in hand, and says at which seam if it was gone to. */
  public void select(int piece, Optional<Assembly.Seam> at) {
    selected = piece;
    seam = at;
  }

  /** Whether a tile's own pixels have been read. */
  public boolean hasPixels(int tile) {
    return tiles.containsKey(tile);
  }

  /** Keeps a tile's own pixels, for as long as it is moved or in hand. */
  public void setPixels(int tile, Side image) {
    tiles.keySet().removeIf(other -> !isMoved(other));
    tiles.put(tile, image);
  }

  /** Whether the outlines and the verdicts are drawn. */
  public boolean isOutlined() {
    return outlined;
  }

  /** Draws them, or not. */
  public void setOutlined(boolean drawn) {
    outlined = drawn;
  }

  History<?> moves() {
    return moves;
  }

  /** The pieces that are drawn over the image: those that have been moved, and the one in hand. */
  List<Overlay> overlays(Viewing viewing, Side whole) {
    boolean inHand = viewing.tool().isPresent();
    if (assembly.stack()) {
      int section = sectionAt(viewing.camera().cursor());
      int partner = partner(section);
      var across =
          AffineTransform.translation(
              grid.indexToPhysical().applyToVector(0, 0, partner - section));
      return inHand || isMoved(section)
          ? List.of(
              new SectionOverlay(
                  viewing,
                  whole,
                  motion(partner).inverse().then(across),
                  motion(section).inverse()))
          : List.of();
    }
    Map<Integer, TileOverlay.Lifted> lifted = new TreeMap<>();
    tiles.forEach(
        (tile, image) -> {
          if (isMoved(tile) || inHand && tile == selected) {
            lifted.put(tile, new TileOverlay.Lifted(image, place(tile)));
          }
        });
    return lifted.isEmpty()
        ? List.of()
        : List.of(new TileOverlay(viewing, whole, assembly, lifted));
  }

  private AffineTransform motion(int piece) {
    return moves.present().getOrDefault(piece, AffineTransform.identity(3));
  }

  private AffineTransform toSpace() {
    return assembly.stack() ? AffineTransform.identity(3) : grid.indexToPhysical();
  }
}
