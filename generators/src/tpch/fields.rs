//! The columns of each table.

use tpchgen::generators::{Customer, LineItem, Nation, Order, Part, PartSupp, Region, Supplier};

use super::values::Field::{self, Date, Decimal, Integer, Text, Word};

/// Each column's name, and how to read it from a row of type `R`.
pub(super) type Fields<R> = [(&'static str, Field<R>)];

pub(super) const PART: &Fields<Part<'static>> = &[
    ("p_partkey", Integer(|row| row.p_partkey)),
    ("p_name", Text(|row| row.p_name.to_string())),
    ("p_mfgr", Text(|row| row.p_mfgr.to_string())),
    ("p_brand", Text(|row| row.p_brand.to_string())),
    ("p_type", Word(|row| row.p_type)),
    ("p_size", Integer(|row| row.p_size.into())),
    ("p_container", Word(|row| row.p_container)),
    ("p_retailprice", Decimal(|row| row.p_retailprice)),
];

pub(super) const LINEITEM: &Fields<LineItem<'static>> = &[
    ("l_orderkey", Integer(|row| row.l_orderkey)),
    ("l_partkey", Integer(|row| row.l_partkey)),
    ("l_suppkey", Integer(|row| row.l_suppkey)),
    ("l_linenumber", Integer(|row| row.l_linenumber.into())),
    ("l_quantity", Integer(|row| row.l_quantity)),
    ("l_extendedprice", Decimal(|row| row.l_extendedprice)),
    ("l_discount", Decimal(|row| row.l_discount)),
    ("l_tax", Decimal(|row| row.l_tax)),
    ("l_returnflag", Word(|row| row.l_returnflag)),
    ("l_linestatus", Word(|row| row.l_linestatus)),
    ("l_shipdate", Date(|row| row.l_shipdate)),
    ("l_commitdate", Date(|row| row.l_commitdate)),
    ("l_receiptdate", Date(|row| row.l_receiptdate)),
    ("l_shipinstruct", Word(|row| row.l_shipinstruct)),
    ("l_shipmode", Word(|row| row.l_shipmode)),
];

pub(super) const ORDERS: &Fields<Order<'static>> = &[
    ("o_orderkey", Integer(|row| row.o_orderkey)),
    ("o_custkey", Integer(|row| row.o_custkey)),
    ("o_orderstatus", Word(|row| row.o_orderstatus.as_str())),
    ("o_totalprice", Decimal(|row| row.o_totalprice)),
    ("o_orderdate", Date(|row| row.o_orderdate)),
    ("o_orderpriority", Word(|row| row.o_orderpriority)),
    ("o_clerk", Text(|row| row.o_clerk.to_string())),
    ("o_shippriority", Integer(|row| row.o_shippriority.into())),
];

pub(super) const CUSTOMER: &Fields<Customer<'static>> = &[
    ("c_custkey", Integer(|row| row.c_custkey)),
    ("c_name", Text(|row| row.c_name.to_string())),
    ("c_nationkey", Integer(|row| row.c_nationkey)),
    ("c_acctbal", Decimal(|row| row.c_acctbal)),
    ("c_mktsegment", Word(|row| row.c_mktsegment)),
];

pub(super) const SUPPLIER: &Fields<Supplier> = &[
    ("s_suppkey", Integer(|row| row.s_suppkey)),
    ("s_name", Text(|row| row.s_name.to_string())),
    ("s_nationkey", Integer(|row| row.s_nationkey)),
    ("s_acctbal", Decimal(|row| row.s_acctbal)),
];

pub(super) const PARTSUPP: &Fields<PartSupp<'static>> = &[
    ("ps_partkey", Integer(|row| row.ps_partkey)),
    ("ps_suppkey", Integer(|row| row.ps_suppkey)),
    ("ps_availqty", Integer(|row| row.ps_availqty.into())),
    ("ps_supplycost", Decimal(|row| row.ps_supplycost)),
];

pub(super) const NATION: &Fields<Nation<'static>> = &[
    ("n_nationkey", Integer(|row| row.n_nationkey)),
    ("n_name", Word(|row| row.n_name)),
    ("n_regionkey", Integer(|row| row.n_regionkey)),
];

pub(super) const REGION: &Fields<Region<'static>> = &[
    ("r_regionkey", Integer(|row| row.r_regionkey)),
    ("r_name", Word(|row| row.r_name)),
];
