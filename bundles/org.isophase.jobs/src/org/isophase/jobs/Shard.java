package org.isophase.jobs;

/** One of {@code count} shares of a batch, numbered from 1. The rows are dealt out in turn. */
public record Shard(int number, int count) {
  /** All rows. */
  public static final Shard WHOLE = new Shard(1, 1);

  /** Whether the row with this index from 0 is among them. */
  public boolean holds(int row) {
    return row % count == number - 1;
  }
}
