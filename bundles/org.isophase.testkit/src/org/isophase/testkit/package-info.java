/** Scenes with a known answer, for testing methods. */
@NullMarked
package org.isophase.testkit;

import org.jspecify.annotations.NullMarked;
