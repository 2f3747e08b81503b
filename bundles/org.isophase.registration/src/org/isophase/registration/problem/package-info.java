/** What is to be solved: weighted terms and a start. */
@NullMarked
package org.isophase.registration.problem;

import org.jspecify.annotations.NullMarked;
