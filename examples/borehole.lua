-- The inputs of a borehole that joins two aquifers (Harper and Gupta, 1983).
return {
    { "uniform", min = 0.05, max = 0.15, name = "radius" }, -- m
    { "uniform", min = 100, max = 50000, name = "reach" }, -- m
    { "uniform", min = 63070, max = 115600, name = "upper_transmissivity" }, -- m^2 a year
    { "uniform", min = 990, max = 1110, name = "upper_head" }, -- m
    { "uniform", min = 63.1, max = 116, name = "lower_transmissivity" }, -- m^2 a year
    { "uniform", min = 700, max = 820, name = "lower_head" }, -- m
    { "uniform", min = 1120, max = 1680, name = "length" }, -- m
    { "uniform", min = 9855, max = 12045, name = "conductivity" }, -- m a year
}
