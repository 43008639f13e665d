package outside;

import dev.pjs.frame.Frame;
import dev.pjs.frame.Reassembler;
import dev.pjs.infrastructure.jackson3.PjsMapper;
import dev.pjs.priority.JsonPriority;
import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.concurrent.Callable;
import tools.jackson.databind.PropertyNamingStrategies;
import tools.jackson.databind.json.JsonMapper;

public class Main {
    public record Page(@JsonPriority(JsonPriority.CRITICAL) String pageTitle, Callable<List<Integer>> orders) {}

    public static void main(String[] arguments) throws Exception {
        PjsMapper pjs = PjsMapper.of(JsonMapper.builder()
                .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
                .build());
        Page page = new Page("Sales", () -> List.of(1, 2));

        ByteArrayOutputStream frames = new ByteArrayOutputStream();
        pjs.writeTo(page, frames);
        Reassembler receiver = new Reassembler();
        frames.toString().lines().map(Frame::parse).forEach(receiver::accept);
        System.out.println(receiver.document());
        System.out.println(pjs.gather(page));

        try {
            System.out.println(Class.forName("com.fasterxml.jackson.core.JsonFactory"));
        } catch (ClassNotFoundException absent) {
            System.out.println("no Jackson 2");
        }
    }
}
