/**
 * The answer to an HTTP request for an application's own value, whatever the framework.
 *
 * <p>Start at {@link dev.pjs.application.answer.Answers}. An adapter describes the request as an
 * {@link dev.pjs.application.answer.AnswerRequest}, and sends the status, headers and body of the
 * {@link dev.pjs.application.answer.Answer} that it gets. {@code Responder} makes the decisions for one request.
 */
@NullMarked
package dev.pjs.application.answer;

import org.jspecify.annotations.NullMarked;
