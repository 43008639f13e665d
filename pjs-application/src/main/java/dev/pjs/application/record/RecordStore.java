package dev.pjs.application.record;

import dev.pjs.application.request.Problem;
import dev.pjs.application.request.Query;

/** The port to the records of the files that are served. It may block, and is called from many threads. */
public interface RecordStore {

    /**
     * The records of a file, read and offered as the query says. The path comes from a client, and may be anything.
     *
     * @throws Problem of status 404 if there is no such file, or 400 for a bad option
     */
    RecordSource find(String path, Query query);
}
