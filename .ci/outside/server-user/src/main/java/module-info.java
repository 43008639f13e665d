module outside {
    requires dev.pjs.transport.netty;
}
