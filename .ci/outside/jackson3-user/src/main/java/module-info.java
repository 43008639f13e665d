module outside {
    requires dev.pjs.jackson3;

    opens outside;
}
