package dev.pjs.examples;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pjs.application.answer.Answer;
import dev.pjs.application.answer.AnswerRequest;
import dev.pjs.application.answer.Answers;
import dev.pjs.examples.SalesDashboard.Sales;
import dev.pjs.infrastructure.jackson.PjsMapper;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.container.ContainerRequestContext;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.StreamingOutput;
import java.net.URI;
import java.security.Principal;
import org.glassfish.jersey.server.ResourceConfig;
import org.glassfish.jersey.server.ServerProperties;

/** The dashboard from a Jakarta REST resource. */
@Path("/stores/{store}/dashboard")
public final class JerseyShop {
    private final Sales sales;
    private final Answers answers;

    private JerseyShop(Sales sales, ObjectMapper mapper) {
        this.sales = sales;
        this.answers = Answers.builder().binding(PjsMapper.of(mapper)).build();
    }

    /** Jersey ignores a flush until 8 KiB have been written, in order to learn the length, unless that buffer is off. */
    public static ResourceConfig application(Sales sales, ObjectMapper mapper) {
        return new ResourceConfig()
                .register(new JerseyShop(sales, mapper))
                .property(ServerProperties.OUTBOUND_CONTENT_LENGTH_BUFFER, 0);
    }

    @GET
    public Response dashboard(@PathParam("store") String store, @Context ContainerRequestContext request) {
        URI uri = request.getUriInfo().getRequestUri();
        Principal user = request.getSecurityContext().getUserPrincipal();
        AnswerRequest asked = AnswerRequest.of(
                        request.getMethod(), uri.getRawPath(), uri.getRawQuery(), request.getHeaders())
                .principal(user == null ? "" : user.getName());
        Answer answer =
                answers.answer(asked, () -> SalesDashboard.of(sales, store)).join();

        Response.ResponseBuilder response = Response.status(answer.status());
        answer.headers().forEach((name, lines) -> lines.forEach(line -> response.header(name, line)));
        return response.entity((StreamingOutput) answer::writeTo).build();
    }
}
