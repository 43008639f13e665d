module outside {
    requires dev.pjs.infrastructure;

    opens outside;
}
