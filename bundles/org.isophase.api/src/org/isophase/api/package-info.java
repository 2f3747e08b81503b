/**
 * The contract between Isophase and a registration method. Implement {@link
 * org.isophase.api.RegistrationService} and register it as an OSGi service; the other types are
 * final and grow only by new methods.
 */
@NullMarked
package org.isophase.api;

import org.jspecify.annotations.NullMarked;
