package org.isophase.verdict.internal;

/** Has the method itself a doubt? */
public final class MethodCheck implements Check {
  @Override
  public void examine(Claim claim, Findings findings) {
    claim.result().evidence().doubtValues().forEach(findings::doubt);
  }
}
