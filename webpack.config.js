module.exports = (env = {}, argv = {}) => [require("./webpack/node")(env, argv), require("./webpack/addin")(env, argv)];
