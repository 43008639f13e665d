package dev.pjs.bench.compression;

import dev.pjs.bench.CorpusOption;
import dev.pjs.bench.Machine;
import dev.pjs.bench.Workload;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code ./pjs bench compression}. */
@Command(
        name = "compression",
        description = "Compressed sizes beside gzip -6, and the proxy's rate beside nginx with gzip.")
public final class CompressionCommand implements Callable<Integer> {
    enum Table {
        sizes,
        rate
    }

    @Mixin
    private CorpusOption corpus;

    @Option(names = "--only", split = ",", description = "The tables to make: ${COMPLETION-CANDIDATES}.")
    private List<Table> tables = List.of(Table.values());

    @Override
    public Integer call() throws Exception {
        List<Workload> documents = Workload.all(corpus.folder());
        System.out.println(Machine.describe());
        for (Table table : tables) {
            System.out.print("\n" + (table == Table.sizes ? ResponseSizes.of(documents) : ProxyRate.of(documents)));
        }
        return 0;
    }
}
