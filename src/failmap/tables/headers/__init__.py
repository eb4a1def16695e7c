"""What a column is: the config key that it sets, its unit, or its role in a table of tests.

- `column` has the result, a `Column`, which also reads its own cells.
- `key_names` lists the names by which a header may mean a key.
- `parsing` splits one header into a name, a symbol and a unit.
- `directions` reads what the user says of the columns, with --column or in the config.
- `naming` combines those three, and settles a whole header's columns against each other.
- `advice` refuses doubtful headers, and writes the --column option that would mend them.
"""
