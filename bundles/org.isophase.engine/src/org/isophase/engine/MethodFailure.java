package org.isophase.engine;

/** A method threw, or returned nonsense. Only its own run is lost. */
public final class MethodFailure extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Blames a method; the fault is a lower-case clause. */
  public MethodFailure(String id, String fault) {
    super("the method '" + id + "' failed: " + fault + "; choose another, and tell its author");
  }
}
