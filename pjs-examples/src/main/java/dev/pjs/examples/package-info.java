/**
 * Short programs that use only the public API. The manual quotes them, and their tests run them.
 *
 * <p>Start at {@link dev.pjs.examples.Embedding}, which sends and receives a document with {@code pjs-domain} alone. {@code
 * JdkServer}, {@code DocumentServlet} and {@code SpringShop} serve frames from other servers; {@code SalesDashboard} streams
 * annotated objects; {@code JdbcExport} and {@code RecordSnippets} stream records; {@code JdkHttpTransport} and {@code
 * TcpTransport} are complete transports; and {@code MapStore}, {@code UnreadFirst} and {@code UsageReport} extend PJS.
 */
@NullMarked
package dev.pjs.examples;

import org.jspecify.annotations.NullMarked;
