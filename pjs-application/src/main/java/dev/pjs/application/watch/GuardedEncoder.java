package dev.pjs.application.watch;

import dev.pjs.application.request.Problem;
import dev.pjs.application.resource.Estimate;
import dev.pjs.application.resource.Reservation;
import dev.pjs.application.resource.ResourceGuard;
import dev.pjs.document.Document;
import dev.pjs.document.PartNotFoundException;
import dev.pjs.frame.Frame;
import dev.pjs.frame.Plan;
import dev.pjs.frame.PlanSettings;
import dev.pjs.frame.PlanSettings.Cut;
import dev.pjs.frame.Update;
import dev.pjs.topic.Encoder;
import dev.pjs.topic.Revision;

/** Encodes by a request's options, within reservations of memory. */
record GuardedEncoder(PlanSettings settings, ResourceGuard guard) implements Encoder {
    @Override
    public Cut cut(Revision revision) {
        try {
            return Encoder.super.cut(revision);
        } catch (PartNotFoundException missing) {
            throw Problem.of(missing);
        } catch (IllegalArgumentException noRows) {
            throw Problem.badRequest(String.valueOf(noRows.getMessage()));
        }
    }

    @Override
    public Plan load(Cut part) {
        return guard.plan(part.excerpt(), settings.rules(), () -> settings.plan(part));
    }

    @Override
    public Update update(Document base, Cut part) {
        Document target = part.excerpt().document();
        long bytes = base.version().equals(target.version()) ? 0 : Estimate.toCompare(base.size(), target.size());
        try (Reservation memory = guard.reserve(bytes, "the update")) {
            Update update = settings.update(base, part);
            memory.closeRetaining(update.footprint());
            return update;
        } catch (Problem noMemoryToCompare) {
            try (Reservation memory = guard.reserve(target.size() / 4, "the plan")) {
                Update load = settings.update(null, part);
                memory.closeRetaining(load.footprint());
                return load;
            }
        }
    }

    @Override
    public Frame errorOf(Throwable failure) {
        return ServerErrors.problemOf(failure).toFrame(0);
    }
}
