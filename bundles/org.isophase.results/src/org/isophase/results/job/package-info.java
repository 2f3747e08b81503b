/**
 * The contract between Isophase and a job: register a {@link org.isophase.results.job.Job} as an
 * OSGi service, and it becomes a command and a form.
 */
@NullMarked
package org.isophase.results.job;

import org.jspecify.annotations.NullMarked;
