/** The command line: arguments in, jobs run, text and an exit status out. */
@NullMarked
package org.isophase.cli.internal;

import org.jspecify.annotations.NullMarked;
