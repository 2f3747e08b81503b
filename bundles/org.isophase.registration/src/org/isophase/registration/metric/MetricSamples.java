package org.isophase.registration.metric;

import java.util.function.Supplier;

/**
 * The points of a fixed image at which a metric compares.
 *
 * @param fixed the value at each point
 * @param neighbourhoods makes a number for each point, from 0 up, that nearby points share
 */
public record MetricSamples(float[] fixed, Supplier<int[]> neighbourhoods) {}
