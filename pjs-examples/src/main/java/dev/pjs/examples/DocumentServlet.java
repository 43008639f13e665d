package dev.pjs.examples;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;
import dev.pjs.application.request.StreamOptions;
import dev.pjs.application.settings.Settings;
import dev.pjs.application.transport.Delivery;
import dev.pjs.application.transport.Feed;
import dev.pjs.application.transport.Format;
import dev.pjs.application.transport.FrameSource;
import dev.pjs.document.Document;
import dev.pjs.frame.Plan;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** One document from a servlet: plain for old clients, and as frames with every stream option for those that ask. */
public final class DocumentServlet extends HttpServlet {
    private static final long serialVersionUID = 1;

    private final transient Document document;

    public DocumentServlet(Document document) {
        this.document = document;
    }

    @Override
    protected void doGet(HttpServletRequest request, HttpServletResponse response) throws IOException {
        response.setHeader("Vary", "Accept, Last-Event-ID");
        try {
            Query query = Query.parse(request.getQueryString());
            StreamOptions options = StreamOptions.of(query, request.getHeader("Last-Event-ID"), Settings.DEFAULTS);
            Optional<Format> format = Format.requested(query, request.getHeader("Accept"));
            if (format.isEmpty()) {
                response.setContentType("application/json");
                document.writeTo(response.getOutputStream());
            } else if (options.resumesFromEnd()) {
                response.setStatus(204); // stops an EventSource
            } else {
                Plan plan = options.window(options.plan(document));
                format.get().headers().forEach(response::setHeader);
                Feed feed = Feed.of(FrameSource.of(plan));
                Delivery.writeTo(response.getOutputStream(), feed, format.get().framing(), Settings.DEFAULTS);
            }
        } catch (RuntimeException failure) {
            Problem problem = Problem.of(failure);
            response.setStatus(problem.status());
            response.setContentType(Problem.MEDIA_TYPE);
            response.getOutputStream().write(problem.toJson().getBytes(StandardCharsets.UTF_8));
        }
    }
}
