"""The kinds of cam, one to a module. Each registers itself, and `kind.Kind` says what each must answer."""
