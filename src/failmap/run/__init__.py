"""Cases and joints through a pool of workers. Nothing here prints: a `Watcher` is told what happens."""
