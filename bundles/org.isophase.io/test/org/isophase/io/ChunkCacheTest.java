package org.isophase.io;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ChunkCacheTest {
  @Test
  void growsUntilPlanesThatAreNeededInTurnAreAllKept() throws IOException {
    Object owner = new Object();
    byte[] plane = new byte[4 << 20];
    List<Integer> loadsByPass = new ArrayList<>();
    for (int pass = 0; pass < 10; pass++) {
      var loads = new AtomicInteger();
      for (int z = 0; z < 20; z++) {
        ChunkCache.get(
            owner,
            "plane " + z,
            () -> {
              loads.incrementAndGet();
              return plane;
            });
      }
      loadsByPass.add(loads.get());
    }
    assertEquals(20, loadsByPass.get(1));
    assertEquals(0, loadsByPass.getLast());
  }
}
