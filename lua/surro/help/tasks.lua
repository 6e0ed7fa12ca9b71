-- The calls that a newcomer needs, by task. They run in this order, and the examples in all help use their variables.
return {
    { "Describe the inputs",
        'inputs = surro.inputs { { "uniform", min = 1, max = 2, name = "width" },',
        '    { "normal", mean = 5, sd = 1, name = "load" } }' },
    { "Plan the runs", 'X = surro.design(inputs, { "lhs", n = 40 })' },
    { "Run the simulator", 'y = surro.evaluate(function(x) return x.load / x.width ^ 2 end, X, "stress")' },
    { "Or read a table", 'X:join(y):write("runs.csv"); runs = surro.read("runs.csv")' },
    { "Look at it", "print(runs:summary())" },
    { "Fit a surrogate", 'model = surro.fit(X, y, "auto", inputs)' },
    { "Check its error", "print(model:validate())" },
    { "Predict", "print(model:predict { { width = 1.5, load = 4 } })" },
    { "Find what matters", "print(model:sobol())" },
    { "Show it to others", 'model:report("report.html")' },
}
