def test_a_misspelt_command_gets_a_suggestion(cli):
    result = cli.run("comapre", "bridge", "X1")
    assert result.exit_code == 2
    assert "Did you mean compare?" in result.stderr
