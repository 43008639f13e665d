/** What Spring Boot loads. Applications set {@code pjs.*} properties, and need none of these classes. */
@Internal
@NullMarked
package dev.pjs.infrastructure.spring.autoconfigure;

import dev.pjs.internal.Internal;
import org.jspecify.annotations.NullMarked;
