#include "kriging.h"

const surro_model_table kriging_table = {
    .size = sizeof kriging_table,
    .fit = kriging_fit,
    .predict = kriging_predict,
    .save = kriging_save,
    .load = kriging_load,
    .describe = kriging_describe,
    .predict_variance = kriging_predict_variance,
    .gradient = kriging_gradient,
    .loo = kriging_loo,
    .covariance = kriging_covariance,
    .sample = kriging_sample,
    .product_weights = kriging_product_weights,
    .product_factors = kriging_product_factors,
    .write_c = kriging_write_c,
    .regression = kriging_regression,
    .variance_facts = kriging_variance_facts,
};
