"""The simulator, without Qt. Programs use `app.api`; every other module is internal."""
