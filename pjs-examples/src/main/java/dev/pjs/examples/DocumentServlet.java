package dev.pjs.examples;

import dev.pjs.application.answer.Answer;
import dev.pjs.application.answer.AnswerRequest;
import dev.pjs.application.answer.Answers;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** A document or a topic from a servlet: plain for old clients, and as frames with every option for those that ask. */
public final class DocumentServlet extends HttpServlet {
    private static final long serialVersionUID = 1;

    private final transient Answers answers = Answers.builder().build();
    private final transient Object value;

    public DocumentServlet(Object value) {
        this.value = value;
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        Map<String, List<String>> headers = new HashMap<>();
        for (String name : Collections.list(request.getHeaderNames())) {
            headers.put(name, Collections.list(request.getHeaders(name)));
        }
        AnswerRequest asked = AnswerRequest.of(
                        request.getMethod(), request.getRequestURI(), request.getQueryString(), headers)
                .withPlainOptions()
                .principal(Objects.requireNonNullElse(request.getRemoteUser(), ""));
        try (Answer answer = answers.answer(asked, () -> value).join()) {
            response.setStatus(answer.status());
            answer.headers().forEach((name, lines) -> lines.forEach(line -> response.addHeader(name, line)));
            answer.length().ifPresent(response::setContentLengthLong);
            answer.writeTo(response.getOutputStream());
        }
    }

    @Override
    public void destroy() {
        answers.close();
    }
}
